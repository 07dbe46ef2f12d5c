package dev.thence.reason.owl;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Enums;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import dev.thence.quad.Hidden;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.Need;
import dev.thence.reason.rules.model.Rule;
import dev.thence.term.Ids;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * Reads rules in the notation of {@link RdfsTable} and {@link OwlTable}: {@code name traits | guard | body |
 * conclusions}.
 *
 * <p>Body literals are separated by " . ". A pattern after {@code ~} takes direct facts only. A guard may end in
 * {@code EACH}, {@code PAIRS} or {@code ALL}, which say how the members of {@code ?list} are used: as {@code ?m1},
 * {@code ?m2} and so on. A line that starts with a space goes on from the one before.
 *
 * <p>Some body literals are about values. {@code ?a == ?b} holds for one term, or for two literals with one value, and
 * the predicate {@code sameValue} links the latter. {@code ?a = 1} tests a number, {@code ?a in ?d} tests a datatype,
 * and {@code ?a canonically ?b} binds the usual spelling of a literal that has another. {@code ?t subject ?s} binds a part of a triple term. A predicate with no prefix, other than
 * {@code a}, is a {@link Hidden} relation. A guard that is one word, and no use of a list, names the {@link Need} that the rule meets.
 */
final class RuleTable {
    private static final Map<String, String> NAMESPACES =
            Map.of("rdf", RDF.NAMESPACE, "rdfs", RDFS.NAMESPACE, "owl", OWL.NAMESPACE, "xsd", XSD.NAMESPACE);

    private static final Map<String, LongPredicate> KINDS = Map.of(
            "literal",
            Ids::isObjectOnly,
            "resource",
            id -> !Ids.isObjectOnly(id),
            "membership",
            Ids::isMembership,
            "blank",
            Ids::isBlank,
            "named",
            id -> !Ids.isBlank(id));
    private static final Map<String, Long> HIDDEN = Map.of(
            "sameValue",
            Hidden.SAME_VALUE,
            "twin",
            Hidden.TWIN,
            "alias",
            Hidden.ALIAS,
            "like",
            Hidden.LIKE,
            "on",
            Hidden.ON,
            "membersFor",
            Hidden.MEMBERS_FOR,
            "subclassesFor",
            Hidden.SUBCLASSES_FOR);

    private static final LiteralValues VALUES = new LiteralValues(Datatype.SUPPORTED.keySet());
    /** The classes that all spellings of a value are in alike. */
    private static final Set<Value> DATATYPES = ImmutableSet.<Value>builder()
            .addAll(Datatype.SUPPORTED.keySet())
            .add(RDFS.LITERAL, RDFS.RESOURCE, LiteralValues.PLAIN_LITERAL)
            .build();

    private RuleTable() {}

    static List<Rule> read(String table) {
        return table.replaceAll("\n +", " ")
                .lines()
                .filter(line -> !line.isBlank())
                .flatMap(line -> rules(line, null).stream())
                .toList();
    }

    /** Some lines, written out once for each text that may take the place of a word in them. */
    static String forEach(String lines, String word, List<String> texts) {
        return texts.stream().map(text -> lines.replace(word, text)).collect(Collectors.joining());
    }

    /** A rule whose line depends on the length of its list. */
    static Rule ofLists(IntFunction<String> line) {
        Map<Integer, Rule> byLength = new ConcurrentHashMap<>();
        return rules(
                        line.apply(1),
                        length -> byLength.computeIfAbsent(
                                length, key -> rules(line.apply(key), null).get(0)))
                .get(0);
    }

    private static List<String> split(String text, String separator) {
        return Splitter.on(separator).trimResults().omitEmptyStrings().splitToList(text);
    }

    private static List<Rule> rules(String line, @Nullable IntFunction<Rule> ofLength) {
        List<String> parts = Splitter.on('|').trimResults().splitToList(line);
        List<String> title = split(parts.get(0), " ");
        List<Rule> rules = new ArrayList<>();
        for (String conclusion : split(parts.get(3), " . ")) {
            Rule.Builder rule = new Rule.Builder();
            title.subList(1, title.size()).forEach(trait -> rule.traits.add(Rule.Trait.valueOf(trait)));
            Rule.ListUse listUse = Rule.ListUse.NONE;
            for (String bodyLiteral : split(parts.get(1), " . ")) {
                if (bodyLiteral.contains(" ")) {
                    rule.guard.add(bodyLiteral(bodyLiteral, rule));
                } else if (Enums.getIfPresent(Need.class, bodyLiteral).isPresent()) {
                    rule.need = Need.valueOf(bodyLiteral);
                } else {
                    listUse = Rule.ListUse.valueOf(bodyLiteral);
                }
            }
            split(parts.get(2), " . ").forEach(bodyLiteral -> rule.body.add(bodyLiteral(bodyLiteral, rule)));
            rules.add(rule.build(
                    title.get(0),
                    conclusion.equals("false") ? null : (BodyLiteral.Match) bodyLiteral(conclusion, rule),
                    listUse,
                    ofLength));
        }
        return rules;
    }

    static BodyLiteral bodyLiteral(String text, Rule.Builder rule) {
        List<String> words = split(text.replace("~", ""), " ");
        int first = slot(words.get(0), rule);
        return switch (words.get(1)) {
            case "!=" -> new BodyLiteral.Differ(first, slot(words.get(2), rule));
            case "is" ->
                words.get(2).equals("no-datatype")
                        ? test(in -> !DATATYPES.contains(in.get(0)), first)
                        : new BodyLiteral.Test(first, requireNonNull(KINDS.get(words.get(2))));
            case "==" ->
                new BodyLiteral.SameValue(
                        new BodyLiteral.Match(first, slot("sameValue", rule), slot(words.get(2), rule), false, false));
            case "in" -> test(in -> VALUES.isOf(in.get(0), in.get(1)), first, slot(words.get(2), rule));
            case "canonically" ->
                new BodyLiteral.Compute(
                        cancellation -> in -> VALUES.canonical(in.get(0)),
                        List.of(first),
                        slot(words.get(2), rule),
                        List.of());
            case "subject", "predicate", "object" ->
                new BodyLiteral.Compute(
                        cancellation -> in -> part(in.get(0), words.get(1)), List.of(first), slot(words.get(2), rule));
            case "=" -> hasValue(first, new BigDecimal(words.get(2)));
            default ->
                new BodyLiteral.Match(
                        first, slot(words.get(1), rule), slot(words.get(2), rule), text.startsWith("~"), false);
        };
    }

    private static @Nullable Value part(Value term, String place) {
        return term instanceof Triple triple
                ? (place.equals("subject")
                        ? triple.getSubject()
                        : place.equals("predicate") ? triple.getPredicate() : triple.getObject())
                : null;
    }

    /** The tables write {@code "1"^^xsd:nonNegativeInteger}, and people write {@code 1}. */
    private static BodyLiteral hasValue(int slot, BigDecimal number) {
        DataValue wanted = new DataValue(XSD.DECIMAL, number);
        return test(in -> wanted.equals(VALUES.value(in.get(0))), slot);
    }

    private static BodyLiteral test(Predicate<List<Value>> holds, Integer... inputs) {
        return new BodyLiteral.Compute(
                cancellation -> in -> holds.test(in) ? in.get(0) : null,
                List.of(inputs),
                BodyLiteral.Compute.NO_TARGET);
    }

    private static int slot(String word, Rule.Builder rule) {
        if (word.startsWith("?")) {
            return rule.slot(word.substring(1));
        }
        Long hidden = HIDDEN.get(word);
        if (hidden != null) {
            return rule.slot(new Rule.HiddenId(hidden));
        }
        int colon = word.indexOf(':');
        return rule.slot(
                colon < 0
                        ? RDF.TYPE
                        : SimpleValueFactory.getInstance()
                                .createIRI(NAMESPACES.get(word.substring(0, colon)) + word.substring(colon + 1)));
    }
}
