package dev.thence.index;

/** The tables of a layer. Their numbers are part of the file format. */
public enum Index {
    /** Every quad, with its counts. */
    SPOG(0),
    POSG(1),
    OSPG(2),
    /** The quads of named graphs only. */
    GSPO(3),
    /** The schema's edges, in both directions. */
    EDGES(4),
    /** A term's hash, then its id. */
    TERM_HASHES(5),
    /** The number of a block of terms; the value is its record. */
    TERM_BLOCKS(6);

    public final int number;

    Index(int number) {
        this.number = number;
    }
}
