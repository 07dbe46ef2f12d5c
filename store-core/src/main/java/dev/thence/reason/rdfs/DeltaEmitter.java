package dev.thence.reason.rdfs;

import dev.thence.limit.Cancellation;
import dev.thence.storage.RowSink;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Emits the changes to the support counts that adding or removing sources causes, under one set of edges. The part of a
 * template that is the same for all its sources is emitted once, multiplied by their number, so the output is complete
 * only after {@link #finish}.
 */
public final class DeltaEmitter {
    /** Takes changes to the number of sources that produce an edge. */
    @FunctionalInterface
    public interface EdgeSink {
        void add(Triple edge, long sources);
    }

    /** Bounds the heap that templates take, in facts. */
    private static final int CAPACITY = 200_000;

    /** A template, and the number of sources for which its constant part has not been emitted yet. */
    private static final class Use {
        final ConsequenceTemplate template;
        /** Templates for particular objects, which are used when this one is not valid for every object. */
        final Long2ObjectOpenHashMap<Use> byObject = new Long2ObjectOpenHashMap<>(0);

        long graph;
        long inGraph;
        long inAll;

        Use(ConsequenceTemplate template) {
            this.template = template;
        }
    }

    private final Schema schema;
    private final RowSink quads;
    private final RowSink rdfCounts;
    private final EdgeSink edges;
    private final Long2ObjectOpenHashMap<Use> byPredicate = new Long2ObjectOpenHashMap<>();
    private final List<Use> uses = new ArrayList<>();
    private final Cancellation cancellation;
    private int facts;
    private int emitted;

    /** The first sink takes changes to the counts under RDFS, as {@link SupportCounts} encodes them, and the second those under RDF. */
    public DeltaEmitter(Schema schema, RowSink quads, RowSink rdfCounts, Cancellation cancellation, EdgeSink edges) {
        this.rdfCounts = rdfCounts;
        this.cancellation = cancellation;
        this.schema = schema;
        this.quads = quads;
        this.edges = edges;
    }

    /** Emits the consequences of an asserted quad. The sign is 1 to add them and -1 to subtract them. */
    public void fire(long s, long p, long o, long g, int sign) {

        Use use = use(s, p, o);
        if (use == null) {
            fireAlone(new Triple(s, p, o), true, g, sign);
            return;
        }
        for (ConsequenceTemplate.Fact fact : use.template.varying) {
            long subject =
                    fact.s() == ConsequenceTemplate.SUBJECT ? s : fact.s() == ConsequenceTemplate.OBJECT ? o : fact.s();
            long object =
                    fact.o() == ConsequenceTemplate.SUBJECT ? s : fact.o() == ConsequenceTemplate.OBJECT ? o : fact.o();
            emit(fact, subject, object, g, sign);
        }
        if (use.graph != g) {
            settleGraph(use);
            use.graph = g;
        }
        use.inGraph += sign;
        use.inAll += sign;
    }

    /** The template that is valid for a source, or null if its consequences must be worked out alone. */
    @Nullable
    ConsequenceTemplate template(long s, long p, long o) {
        Use use = use(s, p, o);
        return use == null ? null : use.template;
    }

    private @Nullable Use use(long s, long p, long o) {
        if (facts > CAPACITY) {
            finish();
        }
        Use use = s == o || Ids.isTripleTerm(o) ? null : shared(p, o);
        return use != null && use.template.isGeneral() && use.template.admits(s) ? use : null;
    }

    public void fireAxiom(Triple axiom, int sign) {
        fireAlone(axiom, false, Ids.NONE, sign);
    }

    private void fireAlone(Triple source, boolean asserted, long g, int sign) {
        ConsequenceTemplate template = new ConsequenceTemplate(source, asserted, schema);
        emit(template.local, g, sign);
        emit(template.global, Ids.NONE, sign);
    }

    private Use shared(long p, long o) {
        Use any = byPredicate.get(p);
        if (any == null) {
            any = compile(p, ConsequenceTemplate.OBJECT);
            byPredicate.put(p, any);
        }
        if (any.template.isGeneral() && any.template.admits(o)) {
            return any;
        }
        Use exact = any.byObject.get(o);
        if (exact == null) {
            exact = compile(p, o);
            any.byObject.put(o, exact);
        }
        return exact;
    }

    private Use compile(long p, long o) {
        cancellation.check();
        Use use = new Use(new ConsequenceTemplate(new Triple(ConsequenceTemplate.SUBJECT, p, o), true, schema));
        uses.add(use);
        facts += use.template.size();
        return use;
    }

    private void settleGraph(Use use) {
        emit(use.template.local, use.graph, use.inGraph);
        use.inGraph = 0;
    }

    public void finish() {
        for (Use use : uses) {
            settleGraph(use);
            emit(use.template.global, Ids.NONE, use.inAll);
        }
        uses.clear();
        byPredicate.clear();
        facts = 0;
    }

    private void emit(ConsequenceTemplate.Fact[] constants, long g, long times) {
        for (int i = 0; times != 0 && i < constants.length; i++) {
            emit(constants[i], constants[i].s(), constants[i].o(), g, times);
        }
    }

    private void emit(ConsequenceTemplate.Fact fact, long s, long o, long g, long times) {
        if ((++emitted & 0xfff) == 0) {
            cancellation.check();
        }
        if (!Ids.isObjectOnly(s) && Ids.isIri(fact.p())) {
            quads.add(s, fact.p(), o, g, fact.amount() * times);
            if (fact.inRdf()) {
                rdfCounts.add(s, fact.p(), o, g, times);
            }
        }
        if (fact.edge()) {
            edges.add(new Triple(s, fact.p(), o), times);
        }
    }
}
