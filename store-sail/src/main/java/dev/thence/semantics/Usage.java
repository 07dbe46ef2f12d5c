package dev.thence.semantics;

import static dev.thence.semantics.View.ANY;
import static dev.thence.term.Vocabulary.DOMAIN;
import static dev.thence.term.Vocabulary.RANGE;
import static dev.thence.term.Vocabulary.SUB_CLASS_OF;
import static dev.thence.term.Vocabulary.TYPE;

import dev.thence.closure.Axioms;
import dev.thence.closure.Triple;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Reads domains and ranges as their authors usually mean them: as expectations. Nodes are judged by their asserted
 * types and those types' superclasses, since inferred types would always satisfy them.
 */
final class Usage {
    /** The classes that one property declares, any of which will do. */
    private record Expectation(long declarer, long kind, LongList declared, LongList classes) {}

    private final View asserted;
    private final View closed;
    private final Datatypes datatypes;
    private final Consumer<Finding> out;
    private final Long2ObjectOpenHashMap<LongOpenHashSet> superclasses = new Long2ObjectOpenHashMap<>();

    /** Values of the given datatypes' ranges are left to the check of consistency. */
    Usage(View asserted, View closed, Datatypes datatypes, Consumer<Finding> out) {
        this.asserted = asserted;
        this.closed = closed;
        this.datatypes = datatypes;
        this.out = out;
    }

    void run() {
        closed.each(ANY, TYPE, Vocabulary.PROPERTY, (property, p, o) -> {
            multipleRanges(property);
            for (long kind : new long[] {DOMAIN, RANGE}) {
                // A property that declares nothing itself is held to what its super-properties declare.
                long[] declarers = declared(property, kind).length > 0
                        ? new long[] {property}
                        : closed.objects(property, Vocabulary.SUB_PROPERTY_OF);
                List<Expectation> expectations = Arrays.stream(declarers)
                        .mapToObj(declarer -> expectation(declarer, kind))
                        .filter(expectation -> !expectation.classes.isEmpty())
                        .toList();
                if (!expectations.isEmpty()) {
                    asserted.each(ANY, property, ANY, (s, predicate, object) -> {
                        for (int i = 0; i < expectations.size() && meets(expectations.get(i), s, property, object); ) {
                            i++;
                        }
                    });
                }
            }
        });
    }

    /** What the axioms say is left out: nobody types each list cell, and the rules need no help there. */
    private long[] declared(long property, long kind) {
        return Arrays.stream(asserted.objects(property, kind))
                .filter(type -> !Axioms.OF_RDFS.contains(new Triple(property, kind, type)))
                .toArray();
    }

    private Expectation expectation(long property, long kind) {
        LongList declared = LongList.of(declared(property, kind));
        LongArrayList classes = new LongArrayList();
        for (long type : declared) {
            classes.addAll(LongList.of(alternatives(type)));
        }
        boolean unjudgeable = classes.longStream()
                .anyMatch(type -> Ids.isBlank(type) || type == Vocabulary.RESOURCE || type == closed.id(OWL.THING));
        return new Expectation(property, kind, declared, unjudgeable ? LongList.of() : classes);
    }

    /** The members of an {@code owl:unionOf}, which is how ontologies say "one of these", or else the class itself. */
    private long[] alternatives(long type) {
        LongLinkedOpenHashSet cells = new LongLinkedOpenHashSet();
        for (long[] next = asserted.objects(type, asserted.id(OWL.UNIONOF)); next.length == 1 && cells.add(next[0]); ) {
            next = asserted.objects(next[0], Vocabulary.id(RDF.REST));
        }
        LongStream members =
                cells.longStream().flatMap(cell -> Arrays.stream(asserted.objects(cell, Vocabulary.id(RDF.FIRST))));
        return (cells.isEmpty() || !Ids.isBlank(type) ? LongStream.concat(LongStream.of(type), members) : members)
                .toArray();
    }

    private boolean isSubclass(long sub, long type) {
        return sub == type
                || superclasses
                        .computeIfAbsent(sub, key -> new LongOpenHashSet(closed.objects(sub, SUB_CLASS_OF)))
                        .contains(type);
    }

    private boolean isForLiterals(long type) {
        return isSubclass(type, Vocabulary.LITERAL)
                || closed.term(type).stringValue().startsWith(XSD.NAMESPACE);
    }

    /** Reports the triple unless it meets the expectation. */
    private boolean meets(Expectation expected, long s, long p, long o) {
        long node = expected.kind == DOMAIN ? s : o;
        String role = expected.kind == DOMAIN ? "subjects" : "values";
        if (Ids.isLiteral(node)) {
            Literal literal = (Literal) closed.term(node);
            boolean fits = expected.classes
                    .longStream()
                    .anyMatch(type -> isForLiterals(type) || isSubclass(closed.id(literal.getDatatype()), type));
            return fits || report(Finding.Severity.FINDING, expected, "{} has literal values, but", List.of(), s, p, o);
        }
        long[] types = asserted.objects(node, TYPE);
        for (long type : types) {
            for (int i = 0; i < expected.classes.size(); i++) {
                if (isSubclass(type, expected.classes.getLong(i))) {
                    return true;
                }
            }
        }
        if (expected.kind == RANGE && expected.classes.longStream().allMatch(this::isForLiterals)) {
            return report(
                    Finding.Severity.FINDING, expected, "{} has values that are not literals, but", List.of(), s, p, o);
        }
        if (types.length == 0) {
            return report(Finding.Severity.UNTYPED, expected, "{} has " + role + " with no type;", List.of(), s, p, o);
        }
        return report(
                Finding.Severity.FINDING,
                expected,
                "{} has " + role + " of other types, but",
                Arrays.stream(types)
                        .mapToObj(type -> closed.fact(node, TYPE, type))
                        .toList(),
                s,
                p,
                o);
    }

    private boolean report(
            Finding.Severity severity, Expectation expected, String start, List<Fact> types, long s, long p, long o) {
        String kind = expected.kind == DOMAIN ? "domain" : "range";
        List<Value> terms = new ArrayList<>(closed.terms(p));

        terms.addAll(expected.declarer == p ? List.of() : closed.terms(expected.declarer));
        terms.addAll(closed.terms(expected.classes.toLongArray()));
        List<Fact> triples = new ArrayList<>(List.of(closed.fact(s, p, o)));
        triples.addAll(types);
        expected.declared.forEach(type -> triples.add(closed.fact(expected.declarer, expected.kind, type)));
        String topic = start + (expected.declarer == p ? " its " + kind : " the " + kind + " of its super-property {}")
                + " is " + String.join(" or ", Collections.nCopies(expected.classes.size(), "{}"));
        out.accept(new Finding(severity, kind, closed.term(expected.kind == DOMAIN ? s : o), topic, terms, triples));
        return false;
    }

    /** Ranges of which one is a subclass of all the others say nothing that the one does not. */
    private void multipleRanges(long property) {
        long[] ranges = declared(property, RANGE);
        if (ranges.length > 1
                && Arrays.stream(ranges)
                        .noneMatch(narrow -> Arrays.stream(ranges)
                                .allMatch(wide -> isSubclass(narrow, wide) || narrows(narrow, wide)))) {
            out.accept(new Finding(
                    Finding.Severity.FINDING,
                    "multiple-ranges",
                    closed.term(property),
                    "properties have several ranges, which means that each value is of all of them, not of one",
                    List.of(),
                    Arrays.stream(ranges)
                            .mapToObj(range -> closed.fact(property, RANGE, range))
                            .toList()));
        }
    }

    private boolean narrows(long narrow, long wide) {
        return closed.term(narrow) instanceof IRI a
                && closed.term(wide) instanceof IRI b
                && datatypes.recognises(a)
                && datatypes.recognises(b)
                && datatypes.imply(List.of(a), b);
    }
}
