package dev.thence.io;

/** The numbers of Jena's RDF Thrift, and of the Thrift compact protocol that carries it. */
public final class Thrift {
    // The types of fields.
    public static final int STRING = 8;
    public static final int LIST = 9;
    public static final int STRUCT = 12;

    // The kinds of row in a stream.
    public static final int PREFIX = 1;
    public static final int TRIPLE = 2;
    public static final int QUAD = 3;

    // The kinds of term.
    public static final int IRI_TERM = 1;
    public static final int BLANK_NODE = 2;
    public static final int LITERAL = 3;
    public static final int PREFIXED_NAME = 4;
    public static final int UNBOUND = 7;
    public static final int TRIPLE_TERM = 9;
    public static final int INTEGER = 10;
    public static final int DOUBLE = 11;
    public static final int DECIMAL = 12;

    // The fields of a literal.
    public static final int LABEL = 1;
    public static final int LANGUAGE = 2;
    public static final int DATATYPE = 3;
    public static final int PREFIXED_DATATYPE = 4;
    public static final int DIRECTION = 5;

    private Thrift() {}
}
