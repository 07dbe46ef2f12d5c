package dev.thence.reason.rdfs;

import dev.thence.quad.SupportCounts;
import dev.thence.storage.Rows;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.List;

/**
 * The consequences of every source of one shape, worked out once. The shape is a triple whose subject, and perhaps
 * object, is a placeholder. All triples {@code ?x a :Bee}, for instance, share one template.
 *
 * <p>A template is valid for a source only if applying the rules to the source's own terms would have gone the same
 * way. So the rules must never have asked for a placeholder's edges, and the source's terms must not occur elsewhere in
 * the template.
 */
final class ConsequenceTemplate {
    static final long SUBJECT = Rows.END - 3;
    static final long OBJECT = Rows.END - 7;

    /** A consequence, what it adds to its count under RDFS, whether it counts under RDF too, and whether it is an edge. */
    record Fact(long s, long p, long o, long amount, boolean inRdf, boolean edge) {}

    /** The consequences that mention a placeholder. */
    final Fact[] varying;
    /** The consequences with no placeholder whose subject occurs in the source. They go in the source's graph. */
    final Fact[] local;
    /** The other consequences with no placeholder. They go in the unnamed graph. */
    final Fact[] global;

    private final Consequences consequences;
    private boolean general = true;

    /**
     * The highest id that the template mentions. Data is mostly loaded after its schema and so has higher ids, which
     * makes {@link #admits} quick.
     */
    private long highestMet;

    /**
     * Leaves out what an asserted quad adds to its own support counts. That depends on no edge, and
     * {@link RdfsMaintainer} adds it.
     */
    ConsequenceTemplate(Triple shape, boolean asserted, Schema schema) {
        consequences = new Consequences(shape, (subject, predicate) -> {
            general &= subject < OBJECT;
            return subject < OBJECT ? schema.objects(subject, predicate) : new long[0];
        });
        List<Triple> triples = shape.withInner(schema);
        List<Fact> varyingFacts = new ArrayList<>();
        List<Fact> localFacts = new ArrayList<>();
        List<Fact> globalFacts = new ArrayList<>();
        for (int i = 0; i < consequences.size(); i++) {
            Triple fact = consequences.get(i);
            highestMet = Math.max(highestMet, fact.s() < OBJECT && !Ids.isRdf12Iri(fact.s()) ? fact.s() : 0);
            boolean inRdf = asserted ? followsInRdf(triples, fact) : i == 0 && Axioms.OF_RDF.contains(shape);
            long amount = asserted && i == 0 ? 0 : SupportCounts.RDFS_SOURCE;
            if (amount == 0 && !inRdf && !consequences.isEdge(i)) {
                continue;
            }
            (fact.s() >= OBJECT || fact.o() >= OBJECT
                            ? varyingFacts
                            : mentions(triples, fact.s()) ? localFacts : globalFacts)
                    .add(new Fact(fact.s(), fact.p(), fact.o(), amount, inRdf, consequences.isEdge(i)));
        }
        varying = varyingFacts.toArray(new Fact[0]);
        local = localFacts.toArray(new Fact[0]);
        global = globalFacts.toArray(new Fact[0]);
    }

    /** The rule rdfD2, and the RDF axioms about {@code rdf:_n} and {@code rdf:reifies}. */
    private static boolean followsInRdf(List<Triple> source, Triple fact) {
        if (fact.p() != Vocabulary.TYPE || fact.o() != Vocabulary.PROPERTY) {
            return false;
        }
        boolean hasAxiom = fact.s() < OBJECT && (Ids.isMembership(fact.s()) || fact.s() == Ids.REIFIES);
        for (Triple triple : source) {
            if (triple.p() == fact.s() || (hasAxiom && triple.mentions(fact.s()))) {
                return true;
            }
        }
        return false;
    }

    private static boolean mentions(List<Triple> source, long term) {
        for (Triple triple : source) {
            if (triple.mentions(term)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether the template is valid for other terms too. It is not if the rules looked at what a placeholder stands
     * for.
     */
    boolean isGeneral() {
        return general;
    }

    /** Whether a placeholder may stand for this term. */
    boolean admits(long term) {
        return !Ids.isMembership(term) && !Ids.isRdf12Iri(term) && (term > highestMet || !consequences.mentions(term));
    }

    int size() {
        return varying.length + local.length + global.length;
    }
}
