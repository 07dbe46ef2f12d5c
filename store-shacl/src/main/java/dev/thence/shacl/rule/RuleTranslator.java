package dev.thence.shacl.rule;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.shacl.model.Target;
import dev.thence.shacl.parse.Description;
import dev.thence.shacl.parse.Queries;
import dev.thence.shacl.parse.ShapeParser;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.parse.QueryText;
import dev.thence.sparql.rule.SparqlRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** Writes each {@code sh:rule} as rules of a store, one for each target of its shape, or says why it cannot. */
final class RuleTranslator {
    /**
     * One rule of the shapes graph, or all those triple rules of a shape that only state constants of the focus node.
     *
     * @param label says which it is, for people
     * @param prefixes those that its text may use
     */
    record Translated(String name, String label, Map<String, String> prefixes, List<String> texts) {}

    final List<Translated> rules = new ArrayList<>();
    final List<String> leftOut = new ArrayList<>();

    private final ShapeParser parser;
    private final TermFormatter notation;
    private final Multiset<String> names = HashMultiset.create();

    RuleTranslator(ShapesGraph graph) {
        // The engines that have these rules know that every owl:Class is a class.
        this.parser = new ShapeParser(graph, List.of(RDFS.CLASS, OWL.CLASS), warning -> {});
        this.notation = new TermFormatter(graph.prefixes());
        graph.with(Af.RULE).stream()
                .map(Statement::getSubject)
                .distinct()
                .forEach(node -> translate(parser.read(node)));
    }

    private void translate(Shape shape) {
        Description said = parser.describe(shape);
        List<Description> own = said.all(Af.RULE).stream()
                .map(said::part)
                .filter(rule -> !rule.isTrue(SHACL.DEACTIVATED))
                .toList();
        if (said.isTrue(SHACL.DEACTIVATED) || own.isEmpty()) {
            return;
        }
        if (shape.targets.isEmpty()) {
            leftOut.add("the rules of " + said.name().get() + " are left out, as it has no target");
            return;
        }
        List<Description> plain = own.stream().filter(RuleTranslator::isPlain).toList();
        if (!plain.isEmpty()) {
            add(shape, said, plain);
        }
        own.stream().filter(rule -> !isPlain(rule)).forEach(rule -> add(shape, said, List.of(rule)));
    }

    private static boolean isPlain(Description rule) {
        return !rule.has(Af.CONDITION)
                && !rule.has(SHACL.CONSTRUCT)
                && Stream.of(Af.SUBJECT, Af.PREDICATE, Af.OBJECT)
                        .allMatch(place -> rule.has(place) && !rule.one(place).isBNode());
    }

    private void add(Shape shape, Description said, List<Description> parts) {
        Description first = parts.get(0);
        Value named = parts.size() == 1 && first.node().isIRI() ? first.node() : shape.node;
        String stem = named instanceof IRI iri ? iri.getLocalName().replaceAll("[^\\w]", "_") : "";
        String name = (stem.isEmpty() ? "shape" : stem)
                + (names.add(stem, 1) == 0 && !stem.isEmpty() ? "" : "-" + names.count(stem));
        String label = "the rule " + name + " of " + said.name().get();
        Query query = first.has(SHACL.CONSTRUCT) ? Queries.parse(first, SHACL.CONSTRUCT) : null;
        Map<String, String> prefixes = new TreeMap<>(notation.prefixes());
        if (query != null) {
            prefixes.putAll(Queries.prefixes(first));
            prefixes.putAll(query.prefixes());
        }
        try {
            List<String> texts = new ArrayList<>();
            for (String target : targets(shape, said, prefixes)) {
                RuleBody body = new RuleBody(notation(prefixes), target, node -> condition(said, node));
                StringBuilder patterns = new StringBuilder(" " + target);
                first.all(Af.CONDITION)
                        .forEach(node -> patterns.append(
                                " FILTER(" + body.conforms(condition(said, node), RuleBody.THIS) + ")"));
                texts.add(
                        query == null
                                ? tripleRule(parts, body, patterns)
                                : QueryText.withPatterns(
                                        first.one(SHACL.CONSTRUCT).stringValue(),
                                        patterns.toString(),
                                        bindsLate(query) ? " " + target : ""));
            }
            Translated rule = new Translated(name, label, prefixes, texts);
            if (!isPlain(first)) {
                new SparqlRules().parse(ShapeRules.text(List.of(rule)));
            }
            rules.add(rule);
        } catch (InputException e) {
            leftOut.add(
                    label + " is left out: " + String.valueOf(e.getMessage()).replaceFirst("^.*?column \\d+: ", ""));
        }
    }

    private TermFormatter notation(Map<String, String> prefixes) {
        return prefixes.equals(notation.prefixes()) ? notation : new TermFormatter(prefixes);
    }

    private Shape condition(Description said, Value node) {
        if (node instanceof Resource resource) {
            return parser.read(resource);
        }
        throw said.fault("a condition of one of its rules is a literal, and no shape");
    }

    /** Whether a group within the query reads {@code $this} without binding it, and so needs the target too. */
    private static boolean bindsLate(Query query) {
        Pattern top = query.pattern();
        VarSet self = VarSet.of(query.variables().stream()
                .filter(variable -> variable.name().equals("this"))
                .toList());
        List<Pattern> groups = top instanceof Pattern.Sequence sequence
                ? sequence.steps().stream()
                        .flatMap(step -> step instanceof Step.Join join
                                ? Stream.of(join.pattern())
                                : step instanceof Step.LeftJoin optional
                                        ? Stream.of(optional.pattern())
                                        : Stream.empty())
                        .toList()
                : List.of(top);
        return groups.stream().anyMatch(group -> group.scope().sensitive().intersects(self));
    }

    private static String tripleRule(List<Description> parts, RuleBody body, StringBuilder patterns) {
        StringJoiner head = new StringJoiner(" . ", "CONSTRUCT { ", " }");
        for (Description rule : parts) {
            if (!rule.has(Af.SUBJECT)) {
                throw new InputException("it has neither sh:construct nor sh:subject");
            }
            head.add(Stream.of(Af.SUBJECT, Af.PREDICATE, Af.OBJECT)
                    .map(place -> body.expression(rule.part(rule.one(place)), patterns))
                    .collect(Collectors.joining(" ")));
        }
        return head + " WHERE {" + patterns + " }";
    }

    /** A pattern that binds {@code ?this} for each target. The prefixes of their queries are added to the given ones. */
    private List<String> targets(Shape shape, Description said, Map<String, String> prefixes) {
        List<String> patterns = new ArrayList<>();
        for (Value node : said.all(SHACL.TARGET_PROP)) {
            Description target = said.part(node);
            if (!target.has(SHACL.SELECT)) {
                throw new InputException("its shape has a target of a custom type");
            }
            Map<String, String> own = Queries.prefixes(target);
            own.putAll(Queries.parse(target, SHACL.SELECT).prefixes());
            own.forEach((prefix, namespace) -> {
                if (!prefixes.computeIfAbsent(prefix, key -> namespace).equals(namespace)) {
                    throw new InputException("it and its target mean two things by the prefix " + prefix + ":");
                }
            });
            patterns.add("{ SELECT ?this { "
                    + QueryText.body(target.one(SHACL.SELECT).stringValue()) + " } }");
        }
        RuleBody terms = new RuleBody(notation(prefixes), "", node -> condition(said, node));
        for (Target target : shape.targets) {
            if (target instanceof Target.Instances instances) {
                patterns.add("?this a " + terms.term(instances.type()) + " .");
            } else if (target instanceof Target.Ends ends) {
                patterns.add(
                        ends.subjects()
                                ? "?this " + terms.term(ends.predicate()) + " [] ."
                                : "[] " + terms.term(ends.predicate()) + " ?this .");
            } else if (target instanceof Target.Nodes nodes) {
                patterns.add(nodes.nodes().stream()
                        .map(terms::term)
                        .collect(Collectors.joining(" ", "VALUES ?this { ", " }")));
            }
        }
        return patterns;
    }
}
