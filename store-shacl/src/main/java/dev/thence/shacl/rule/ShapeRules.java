package dev.thence.shacl.rule;

import dev.thence.InputException;
import dev.thence.io.parse.Document;
import dev.thence.io.write.TermFormatter;
import dev.thence.limit.Cancellation;
import dev.thence.reason.rules.compile.RuleCircleException;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.term.validation.Iris;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The rules of a shapes graph, as the text of a store's own rules.
 *
 * @param leftOut names each rule that is not in the text, and says why
 */
public record ShapeRules(String text, List<String> leftOut) {
    /**
     * Translates the rules, and tries them on a store without changing it. Whether they have one meaning depends on its
     * ontology too. A rule that closes a circle is left out, and the rest are tried again.
     */
    public static ShapeRules of(ShapesGraph graph, Store store, Cancellation cancellation) {
        RuleTranslator translated = new RuleTranslator(graph);
        List<RuleTranslator.Translated> rules = translated.rules;
        if (rules.isEmpty() && translated.leftOut.isEmpty()) {
            throw new InputException("the shapes have no sh:rule");
        }
        while (true) {
            String text = text(rules);
            try (Transaction trial = store.begin(Isolation.SNAPSHOT, cancellation)) {
                trial.setRules(text);
                trial.snapshot().close();
                return new ShapeRules(text, List.copyOf(translated.leftOut));
            } catch (RuleCircleException circle) {
                RuleTranslator.Translated culprit = rules.stream()
                        .filter(rule -> rule.name().equals(circle.rule))
                        .findFirst()
                        .orElseThrow(() -> circle);
                rules.remove(culprit);
                translated.leftOut.add(culprit.label() + " is left out: "
                        + String.valueOf(circle.getMessage())
                                .lines()
                                .findFirst()
                                .orElseThrow()
                                .replaceFirst(":$", ""));
            }
        }
    }

    /** A prefix is declared before the first rule that may use it, and again wherever its meaning changes. */
    static String text(List<RuleTranslator.Translated> rules) {
        StringBuilder out = new StringBuilder();
        Map<String, String> declared = new HashMap<>();
        for (RuleTranslator.Translated rule : rules) {
            rule.prefixes().forEach((prefix, namespace) -> {
                if (prefix.matches("(\\p{L}[\\p{L}\\w.-]*)?")
                        && Iris.isAbsolute(namespace)
                        && !namespace.equals(declared.put(prefix, namespace))) {
                    out.append("PREFIX " + prefix + ": " + TermFormatter.full(Document.uncheckedIri(namespace)) + "\n");
                }
            });
            rule.texts().forEach(text -> out.append("\n# " + rule.name() + "\n" + text + "\n"));
        }
        return out.toString();
    }
}
