package dev.thence.semantics.check;

import static dev.thence.quad.TripleView.ANY;
import static dev.thence.term.Vocabulary.DOMAIN;
import static dev.thence.term.Vocabulary.RANGE;
import static dev.thence.term.Vocabulary.TYPE;

import dev.thence.quad.TripleView;
import dev.thence.reason.rdfs.Axioms;
import dev.thence.reason.rdfs.Triple;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Reads domains and ranges as their authors usually mean them: as expectations. Nodes are judged by their asserted
 * types and those types' superclasses, since inferred types would always satisfy them.
 */
public final class DomainRangeCheck {
    /** The classes that one property declares, any of which will do. */
    private record Expectation(long declarer, long kind, LongList declared, LongList classes) {}

    private final TripleView asserted;
    private final TripleView closed;
    private final MultipleRangesCheck multipleRanges;
    private final Consumer<Finding> out;
    private final Taxonomy taxonomy;
    private final boolean importsMissing;
    private final long sameAs;

    /** The types that say nothing of a node. */
    private final LongList trivial;

    /** Nodes of the same types fare the same, and there are few sets of types. */
    private final Map<List<LongList>, Fit> fits = new HashMap<>();

    /** How a node's types stand to the classes that it is expected to be of. */
    private enum Fit {
        GOOD,
        /** It is of a class above them, which the property narrows. */
        WIDER,
        /**
         * Its type is a bare declaration beside classes that are described: a term of an ontology that is elsewhere.
         */
        UNKNOWN,
        OTHER
    }

    /** Values of the given datatypes' ranges are left to the check of consistency. */
    public DomainRangeCheck(
            TripleView asserted,
            TripleView closed,
            MissingImports imports,
            Datatypes datatypes,
            Consumer<Finding> out) {
        this.taxonomy = new Taxonomy(asserted, closed);
        this.importsMissing = imports.areMissing();
        this.sameAs = closed.id(OWL.SAMEAS);
        this.trivial = LongList.of(Vocabulary.RESOURCE, closed.id(OWL.THING), closed.id(OWL.NAMEDINDIVIDUAL));
        this.asserted = asserted;
        this.closed = closed;
        this.multipleRanges = new MultipleRangesCheck(closed, taxonomy, datatypes, out);
        this.out = out;
    }

    public void run() {
        closed.each(ANY, TYPE, Vocabulary.PROPERTY, (property, p, o) -> {
            multipleRanges.check(property, declared(property, RANGE));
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
                .anyMatch(type -> trivial.contains(type)
                        || type == Vocabulary.id(RDF.LIST)
                        || (Ids.isBlank(type) && taxonomy.admits(type, new long[0])));
        return new Expectation(property, kind, declared, unjudgeable ? LongList.of() : classes);
    }

    /** The members of an {@code owl:unionOf}, which is how ontologies say "one of these", or else the class itself. */
    private long[] alternatives(long type) {
        long[] members = new ClassExpressions(asserted).members(type, OWL.UNIONOF);
        return members.length > 0 && Ids.isBlank(type)
                ? members
                : LongStream.concat(LongStream.of(type), LongStream.of(members)).toArray();
    }

    private boolean isSubclass(long sub, long type) {
        return taxonomy.isSubclass(sub, type);
    }

    private Fit fit(long[] types, LongList classes) {
        if (classes.longStream().anyMatch(type -> taxonomy.admits(type, types))
                || (importsMissing
                        && LongStream.concat(LongStream.of(types), classes.longStream())
                                .anyMatch(taxonomy::isPartlyUnknown))) {
            return Fit.GOOD;
        }
        if (LongStream.of(types).anyMatch(taxonomy::isStub)
                && classes.longStream().allMatch(taxonomy::isDescribed)) {
            return Fit.UNKNOWN;
        }
        return LongStream.of(types).allMatch(wide -> classes.longStream().anyMatch(type -> isSubclass(type, wide)))
                ? Fit.WIDER
                : Fit.OTHER;
    }

    /** Its asserted types, and those of the other names that it is said to have. */
    private long[] typesOf(long node) {
        long[] own = asserted.objects(node, TYPE);
        if (sameAs != Ids.NONE) {
            own = LongStream.concat(
                            LongStream.of(own),
                            LongStream.concat(
                                            LongStream.of(asserted.objects(node, sameAs)),
                                            LongStream.of(asserted.subjects(sameAs, node)))
                                    .flatMap(other -> LongStream.of(asserted.objects(other, TYPE))))
                    .distinct()
                    .toArray();
        }
        return own.length == 1 && !trivial.contains(own[0])
                ? own
                : LongStream.of(own).filter(type -> !trivial.contains(type)).toArray();
    }

    private boolean isForLiterals(long type) {
        return isSubclass(type, Vocabulary.LITERAL)
                || closed.term(type).stringValue().startsWith(XSD.NAMESPACE);
    }

    /** Reports the triple unless it meets the expectation. */
    private boolean meets(Expectation expected, long s, long p, long o) {
        long node = expected.kind == DOMAIN ? s : o;
        String role = expected.kind == DOMAIN ? "subjects" : "values";
        if (Ids.isTripleTerm(node)) {
            return expected.classes
                            .longStream()
                            .anyMatch(type -> isSubclass(Ids.PROPOSITION, type) || type == Ids.PROPOSITION)
                    || report(
                            Finding.Severity.FINDING,
                            expected,
                            "{} has triple terms for values, but",
                            List.of(),
                            s,
                            p,
                            o);
        }
        if (Ids.isLiteral(node)) {
            Literal literal = (Literal) closed.term(node);
            boolean fits = expected.classes
                    .longStream()
                    .anyMatch(type -> isForLiterals(type) || isSubclass(closed.id(literal.getDatatype()), type));
            return fits || report(Finding.Severity.FINDING, expected, "{} has literal values, but", List.of(), s, p, o);
        }
        long[] types = typesOf(node);
        Fit fit = types.length == 0
                ? Fit.WIDER
                : fits.computeIfAbsent(
                        List.of(LongList.of(types), expected.classes), key -> fit(types, expected.classes));
        if (fit == Fit.GOOD) {
            return true;
        }
        if (expected.kind == RANGE && expected.classes.longStream().allMatch(this::isForLiterals)) {
            return report(
                    Finding.Severity.FINDING, expected, "{} has values that are not literals, but", List.of(), s, p, o);
        }
        if (types.length == 0) {
            return report(Finding.Severity.UNTYPED, expected, "{} has " + role + " with no type;", List.of(), s, p, o);
        }
        return report(
                fit == Fit.OTHER ? Finding.Severity.FINDING : Finding.Severity.UNTYPED,
                expected,
                "{} has " + role
                        + (fit == Fit.WIDER
                                ? " of a wider type only;"
                                : fit == Fit.UNKNOWN ? " of types that are only declared;" : " of other types, but"),
                Arrays.stream(asserted.objects(node, TYPE))
                        .mapToObj(type -> FactDecoder.fact(closed, node, TYPE, type))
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
        List<Fact> triples = new ArrayList<>(List.of(FactDecoder.fact(closed, s, p, o)));
        triples.addAll(types);
        expected.declared.forEach(
                type -> triples.add(FactDecoder.fact(closed, expected.declarer, expected.kind, type)));
        String topic = start + (expected.declarer == p ? " its " + kind : " the " + kind + " of its super-property {}")
                + " is " + String.join(" or ", Collections.nCopies(expected.classes.size(), "{}"));
        out.accept(new Finding(severity, kind, closed.term(expected.kind == DOMAIN ? s : o), topic, terms, triples));
        return false;
    }
}
