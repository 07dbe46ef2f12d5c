package dev.thence.reason.rdfs;

import dev.thence.quad.SupportCounts;
import dev.thence.storage.Rows;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.List;

/**
 * The consequences of every source of one shape, worked out once. The shape is a triple whose subject, and perhaps
 * object, is a placeholder.
 *
 * <p>A template stands for a source only if the walk would have gone the same way with the source's own terms. So the
 * walk must never have asked for a placeholder's edges, and the terms must be ones that the walk did not meet.
 */
final class ConsequenceTemplate {
    static final long SUBJECT = Rows.END - 3;
    static final long OBJECT = Rows.END - 7;

    /** A consequence, what it adds to its tally, and whether it is an edge. */
    record Fact(long s, long p, long o, long amount, boolean edge) {}

    /** The consequences that mention a placeholder. */
    final Fact[] varying;
    /** The rest, whose subject occurs in the source: they live in the source's graph. */
    final Fact[] local;
    /** The rest, which live in the unnamed graph. */
    final Fact[] global;

    private final Consequences consequences;
    private boolean general = true;

    /** The highest id among the terms that the walk met. Most data comes after its schema, and so lies above it. */
    private long highestMet;

    /** What an asserted quad adds to its own tally is left out. That depends on no edge, and {@link RdfsMaintainer} adds it. */
    ConsequenceTemplate(Triple shape, boolean asserted, Schema schema) {
        consequences = new Consequences(shape, (subject, predicate) -> {
            general &= subject < OBJECT;
            return subject < OBJECT ? schema.objects(subject, predicate) : new long[0];
        });
        List<Fact> varyingFacts = new ArrayList<>();
        List<Fact> localFacts = new ArrayList<>();
        List<Fact> globalFacts = new ArrayList<>();
        for (int i = 0; i < consequences.size(); i++) {
            Triple fact = consequences.get(i);
            highestMet = Math.max(highestMet, fact.s() < OBJECT ? fact.s() : 0);
            boolean inRdf = asserted ? followsInRdf(shape, fact) : i == 0 && Axioms.OF_RDF.contains(shape);
            long amount = (asserted && i == 0 ? 0 : SupportCounts.RDFS_SOURCE) + (inRdf ? SupportCounts.RDF_SOURCE : 0);
            if (amount == 0 && !consequences.isEdge(i)) {
                continue;
            }
            (fact.s() >= OBJECT || fact.o() >= OBJECT
                            ? varyingFacts
                            : shape.mentions(fact.s()) ? localFacts : globalFacts)
                    .add(new Fact(fact.s(), fact.p(), fact.o(), amount, consequences.isEdge(i)));
        }
        varying = varyingFacts.toArray(new Fact[0]);
        local = localFacts.toArray(new Fact[0]);
        global = globalFacts.toArray(new Fact[0]);
    }

    /** The rule rdfD2, and the RDF axioms about {@code rdf:_n}. */
    private static boolean followsInRdf(Triple source, Triple fact) {
        return fact.p() == Vocabulary.TYPE
                && fact.o() == Vocabulary.PROPERTY
                && (fact.s() == source.p()
                        || (fact.s() < OBJECT && Ids.isMembership(fact.s()) && source.mentions(fact.s())));
    }

    /** False if the walk depended on what a placeholder stands for. */
    boolean isGeneral() {
        return general;
    }

    /** Whether a placeholder may stand for this term. */
    boolean admits(long term) {
        return !Ids.isMembership(term) && (term > highestMet || !consequences.mentions(term));
    }

    int size() {
        return varying.length + local.length + global.length;
    }
}
