package dev.thence.quad;

import dev.thence.storage.Table;
import dev.thence.term.Ids;
import java.util.List;

/**
 * A set of facts that rules add to the RDFS closure. No fact is both here and in that closure. The facts are of two
 * kinds. A path is a fact that transitivity gave, and a direct fact is any other. Each kind has three tables, in the
 * orders SPO, POS and OSP.
 *
 * <p>The closure of the store's own rules lies on that of OWL, if that is maintained, and has none of its facts either.
 *
 * <p>In place of a graph, a row has its {@link #marker}, which is no term's id, so that a scan can read all the tables as one. Its value is four times its rank, plus the level 1 if it is legal RDF. The rank is higher than
 * that of each premise by which the fact holds, and the facts of the RDFS closure have the rank 0.
 */
public enum RuleClosure {
    OWL(Index.OWL_SPO),
    RULES(Index.RULES_SPO);

    public static final long DIRECT = 1;
    public static final long PATH = 2;
    public static final List<QuadOrder> ORDERS = List.of(QuadOrder.SPOG, QuadOrder.POSG, QuadOrder.OSPG);

    private final Index first;

    RuleClosure(Index first) {
        this.first = first;
    }

    /** Its six tables: the direct facts in each order, and then the paths. */
    public List<Index> indexes() {
        int from = Index.ALL.indexOf(first);
        return Index.ALL.subList(from, from + 2 * ORDERS.size());
    }

    /** What a snapshot has of each of the six. */
    public List<List<Table>> tables(Indexes snapshot) {
        return indexes().stream().map(snapshot::tables).toList();
    }

    public Index index(long kind, QuadOrder order) {
        return Index.ALL.get(Index.ALL.indexOf(first) + table(kind, order));
    }

    /** What the rows of one kind have in place of a graph. */
    public long marker(long kind) {
        return this == OWL ? kind : Ids.FIRST_HIDDEN + kind;
    }

    static boolean isMarker(long graph) {
        return graph == DIRECT || graph == PATH || Hidden.is(graph);
    }

    /** A table's place among the six. */
    public static int table(long kind, QuadOrder order) {
        return (kind == DIRECT ? 0 : ORDERS.size()) + order.index.number;
    }

    public static long value(long rank, boolean legal) {
        return rank << 2 | (legal ? 1 : 0);
    }

    public static long rank(long value) {
        return value >>> 2;
    }
}
