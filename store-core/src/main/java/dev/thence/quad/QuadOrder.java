package dev.thence.quad;

import dev.thence.storage.RowBatch;
import dev.thence.storage.sort.Sorter;
import java.util.List;

/** The four orders in which quads are kept. Places are numbered 0 to 3: subject, predicate, object, graph. */
public enum QuadOrder {
    SPOG(Index.SPOG, 4, 0, 1, 2, 3),
    POSG(Index.POSG, 2, 1, 2, 0, 3),
    OSPG(Index.OSPG, 1, 2, 0, 1, 3),
    /** It has the quads of named graphs only. */
    GSPO(Index.GSPO, 1, 3, 0, 1, 2);

    /** The orders that are worked out from SPOG. */
    public static final List<QuadOrder> SECONDARY = List.of(POSG, OSPG, GSPO);

    public final Index index;

    /** How many leading columns must be sorted to bring quads that come in SPOG order into this one. */
    public final int columnsToSort;

    // Two bits for each column's place, and for each place's column.
    private final int places;
    private final int columns;

    QuadOrder(Index index, int columnsToSort, int first, int second, int third, int fourth) {
        this.index = index;
        this.columnsToSort = columnsToSort;
        this.places = first | (second << 2) | (third << 4) | (fourth << 6);
        this.columns = (1 << (2 * second)) | (2 << (2 * third)) | (3 << (2 * fourth));
    }

    /** The order of one of the four tables of quads. */
    static QuadOrder of(Index index) {
        return index == Index.SPOG ? SPOG : SECONDARY.get(index.number - POSG.index.number);
    }

    /** The place that a column holds. */
    public int place(int column) {
        return (places >> (2 * column)) & 3;
    }

    /** The column that holds a place. */
    public int column(int place) {
        return (columns >> (2 * place)) & 3;
    }

    /** The order whose leading columns are exactly the places that are given. */
    public static QuadOrder leading(boolean subject, boolean predicate, boolean object) {
        return predicate && !subject ? POSG : object && !predicate ? OSPG : SPOG;
    }

    /** Gives rows that are in another order to a sorter of this one. */
    public void permute(RowBatch rows, QuadOrder from, Sorter out) {
        out.add(rows, from.column(place(0)), from.column(place(1)), from.column(place(2)), from.column(place(3)));
    }
}
