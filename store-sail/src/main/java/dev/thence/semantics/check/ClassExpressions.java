package dev.thence.semantics.check;

import com.google.common.collect.ImmutableMap;
import dev.thence.quad.TripleView;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/** OWL's anonymous classes: their members, and how to say what one is. */
public final class ClassExpressions {
    private static final int DEEPEST = 4;
    private static final int MAX_SHOWN = 8;

    /** The words of the Manchester syntax. */
    private static final Map<IRI, String> RESTRICTIONS = ImmutableMap.of(
            OWL.SOMEVALUESFROM,
            "some",
            OWL.ALLVALUESFROM,
            "only",
            OWL.HASVALUE,
            "value",
            OWL.MINCARDINALITY,
            "min",
            OWL.MAXCARDINALITY,
            "max",
            OWL.CARDINALITY,
            "exactly",
            OWL.MINQUALIFIEDCARDINALITY,
            "min",
            OWL.MAXQUALIFIEDCARDINALITY,
            "max",
            OWL.QUALIFIEDCARDINALITY,
            "exactly",
            OWL.HASSELF,
            "self");

    private static final Map<IRI, String> CONNECTIVES =
            ImmutableMap.of(OWL.UNIONOF, " or ", OWL.INTERSECTIONOF, " and ", OWL.ONEOF, ", ");

    private final TripleView asserted;

    public ClassExpressions(TripleView asserted) {
        this.asserted = asserted;
    }

    /** The members of the list that a class has by a property such as {@code owl:unionOf}. */
    long[] members(long type, IRI property) {
        return members(values(type, property));
    }

    private long[] members(long[] heads) {
        LongLinkedOpenHashSet cells = new LongLinkedOpenHashSet();
        for (long[] next = heads; next.length == 1 && cells.add(next[0]); ) {
            next = values(next[0], RDF.REST);
        }
        return cells.longStream()
                .flatMap(cell -> LongStream.of(values(cell, RDF.FIRST)))
                .toArray();
    }

    private long[] values(long node, IRI property) {
        return asserted.objects(node, asserted.id(property));
    }

    /** A term in a notation or, if it is an anonymous class or a list, what it is, as in {@code (:eats some :Plant)}. */
    public String describe(Value term, Function<Value, String> notation) {
        long id = term.isBNode() ? asserted.id(term) : Ids.NONE;
        return id == Ids.NONE ? notation.apply(term) : describe(id, notation, 0);
    }

    private String describe(long node, Function<Value, String> notation, int depth) {
        if (!Ids.isBlank(node)) {
            return notation.apply(asserted.term(node));
        }
        if (depth == DEEPEST) {
            return "(...)";
        }
        LongFunction<String> inner = part -> describe(part, notation, depth + 1);
        for (Map.Entry<IRI, String> connective : CONNECTIVES.entrySet()) {
            long[] members = members(node, connective.getKey());
            if (members.length > 0) {
                String text = joined(members, inner, connective.getValue());
                return connective.getKey().equals(OWL.ONEOF) ? "{" + text + "}" : "(" + text + ")";
            }
        }
        if (values(node, RDF.FIRST).length > 0) {
            return "(" + joined(members(new long[] {node}), inner, ", ") + ")";
        }
        Function<IRI, Optional<String>> part = property ->
                LongStream.of(values(node, property)).limit(1).mapToObj(inner).findFirst();
        return part.apply(OWL.COMPLEMENTOF)
                .map(other -> "(not " + other + ")")
                .or(() -> part.apply(OWL.INVERSEOF).map(other -> "(inverse " + other + ")"))
                .or(() -> part.apply(OWL.ONPROPERTY).map(property -> "(" + property + restriction(part) + ")"))
                .orElseGet(() -> notation.apply(asserted.term(node)));
    }

    private static String joined(long[] members, LongFunction<String> wording, String separator) {
        return LongStream.of(members).limit(MAX_SHOWN).mapToObj(wording).collect(Collectors.joining(separator))
                + (members.length > MAX_SHOWN ? separator + "..." : "");
    }

    private static String restriction(Function<IRI, Optional<String>> part) {
        StringBuilder text = new StringBuilder();
        RESTRICTIONS.forEach((kind, word) -> part.apply(kind)
                .ifPresent(value -> text.append(' ')
                        .append(word)
                        .append(
                                kind.equals(OWL.HASSELF)
                                        ? ""
                                        : " " + value.replaceFirst("^\"(\\d+)\"\\^\\^xsd:nonNegativeInteger$", "$1"))));
        part.apply(OWL.ONCLASS)
                .or(() -> part.apply(OWL.ONDATARANGE))
                .ifPresent(type -> text.append(' ').append(type));
        return text.toString();
    }
}
