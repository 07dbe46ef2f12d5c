package dev.thence.reason.rdfs;

import dev.thence.limit.Cancellation;
import dev.thence.quad.Index;
import dev.thence.quad.Indexes;
import dev.thence.quad.SupportCounts;
import dev.thence.quad.TripleTerms;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowSink;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;

/** Finds the asserted quads that a fact follows from. The store keeps only their number, so they are worked out. */
public final class SourceSearch {
    /** Sources with the same signature either all yield a given fact, by the same steps, or none does. */
    private record Signature(
            ConsequenceTemplate template,
            boolean subjectIsSubject,
            boolean subjectIsObject,
            boolean objectIsSubject,
            boolean objectIsObject) {}

    private final TripleTerms tripleTerms;
    private final Cursor spog;
    private final Cursor posg;
    private final Cursor ospg;
    private final SchemaEdges edges;
    private final Schema schema;
    private final DeltaEmitter templates;

    public SourceSearch(Indexes indexes) {
        tripleTerms = new TripleTerms(indexes);
        spog = indexes.cursor(Index.SPOG);
        posg = indexes.cursor(Index.POSG);
        ospg = indexes.cursor(Index.OSPG);
        edges = new SchemaEdges(indexes.cursor(Index.EDGES), tripleTerms.parts());
        schema = edges.now();
        RowSink nowhere = (s, p, o, g, amount) -> {};
        templates = new DeltaEmitter(schema, nowhere, nowhere, Cancellation.NEVER, (edge, sources) -> {});
    }

    public Schema schema() {
        return schema;
    }

    /** The asserted quads that mention a term, in a triple term too. */
    public void mentioning(long term, QuadConsumer out) {
        having(term, out);
        tripleTerms.around(
                term,
                around -> having(around, (s, p, o, g) -> {
                    if (s != term && p != term) {
                        out.accept(s, p, o, g);
                    }
                }));
    }

    private void having(long term, QuadConsumer out) {
        for (boolean more = spog.seek(term, 0, 0, 0); more && spog.k0 == term; more = spog.next()) {
            if (SupportCounts.isAsserted(spog.value)) {
                out.accept(term, spog.k1, spog.k2, spog.k3);
            }
        }
        for (boolean more = ospg.seek(term, 0, 0, 0); more && ospg.k0 == term; more = ospg.next()) {
            if (SupportCounts.isAsserted(ospg.value) && ospg.k1 != term) {
                out.accept(ospg.k1, ospg.k2, term, ospg.k3);
            }
        }
        for (boolean more = posg.seek(term, 0, 0, 0); more && posg.k0 == term; more = posg.next()) {
            if (SupportCounts.isAsserted(posg.value) && posg.k1 != term && posg.k2 != term) {
                out.accept(posg.k2, term, posg.k1, posg.k3);
            }
        }
    }

    /** Whether a rule can bring a term into a fact: it is in the vocabulary, or is the object of an edge or inside that. */
    public boolean canArise(long term) {
        LongList holders = LongArrayList.of(term);
        tripleTerms.around(term, holders::add);
        return Ids.serial(term) <= Vocabulary.TERMS.size()
                || Ids.isRdf12Iri(term)
                || holders.longStream().anyMatch(this::isObjectOfEdge);
    }

    private boolean isObjectOfEdge(long term) {
        return LongStream.of(Vocabulary.SUB_CLASS_OF, Vocabulary.SUB_PROPERTY_OF, Vocabulary.DOMAIN, Vocabulary.RANGE)
                .anyMatch(p -> edges.subjects(p, term).length > 0);
    }

    /** The asserted quads that might yield a fact without mentioning its subject. */
    public void distant(Triple fact, QuadConsumer out) {
        if (canArise(fact.s())) {
            new AffectedSources(fact, edges).scan(posg, (s, p, o, g) -> {
                boolean mentions = Ids.isTripleTerm(o)
                        ? new Triple(s, p, o).withInner(schema).stream().anyMatch(triple -> triple.mentions(fact.s()))
                        : s == fact.s() || p == fact.s() || o == fact.s();
                if (!mentions) {
                    out.accept(s, p, o, g);
                }
            });
        }
    }

    /** A value that is equal for sources that reach a fact by the same steps. */
    public Object signature(Triple fact, long s, long p, long o) {
        ConsequenceTemplate template = templates.template(s, p, o);
        return template == null
                ? new Triple(s, p, o)
                : new Signature(template, s == fact.s(), s == fact.o(), o == fact.s(), o == fact.o());
    }

    /**
     * Finds every asserted quad that a fact follows from. The fact's support count is the number of these, plus the
     * axioms that it follows from.
     */
    public void sources(Triple fact, QuadConsumer out) {
        Map<Object, Boolean> known = new HashMap<>();
        QuadConsumer test = (s, p, o, g) -> {
            if (known.size() > 10_000) {
                known.clear();
            }
            if (known.computeIfAbsent(
                    signature(fact, s, p, o), key -> new Consequences(new Triple(s, p, o), schema).contains(fact))) {
                out.accept(s, p, o, g);
            }
        };
        mentioning(fact.s(), test);
        distant(fact, test);
    }
}
