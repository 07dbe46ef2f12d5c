package dev.thence.storage;

/**
 * The number of every table that a layer can have. These numbers are part of the file format, and are never reused.
 *
 * <pre>
 * 0 to 3     the RDFS closure's quads, in the orders SPOG, POSG, OSPG and GSPO
 * 4          the schema's edges
 * 5, 6       the dictionary: term hashes, and term blocks
 * 7, 8       the same two, for terms that a commit reused during a compaction. 8 overrides 6
 * 9 to 14    what only OWL concludes: direct facts in the orders SPO, POS and OSP, then path facts in those orders
 * 15 to 20   the same six, for what only the store's own rules conclude
 * 21         the support counts that are too large for SPOG's rows
 * 22         the focus nodes that do not conform to the store's own shapes
 * 23 to 26   the triple terms in use, in the orders SPO, POS and OSP, and by their own ids
 * 27 and up  free
 * </pre>
 */
public final class TableNumbers {
    public static final int SPOG = 0;
    public static final int POSG = 1;
    public static final int OSPG = 2;
    public static final int GSPO = 3;
    public static final int EDGES = 4;

    /** The key of a row is a term's hash and then its id. */
    public static final int TERM_HASHES = 5;

    /** The key of a row is the number of a block of terms, and its value is the record that holds the block. */
    public static final int TERM_BLOCKS = 6;

    public static final int REUSED_HASHES = 7;
    public static final int REUSED_BLOCKS = 8;

    /** The first of six. */
    public static final int OWL = 9;

    /** The first of six. */
    public static final int RULES = 15;

    public static final int COUNTS = 21;

    /** The key of a row is the id of a shape and then that of a focus node. Its value is 1. */
    public static final int NONCONFORMING = 22;

    /** The first of four. */
    public static final int TRIPLE_TERMS = 23;

    /** One more than the highest number. */
    public static final int END = 27;

    private TableNumbers() {}
}
