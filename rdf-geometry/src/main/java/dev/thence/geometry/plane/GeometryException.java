package dev.thence.geometry.plane;

/** A function has no value for its arguments. In a query that is an error of one expression, so it is cheap to throw. */
public final class GeometryException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What is wrong. */
    public enum Kind {
        /** A literal is not in its datatype's syntax. */
        ILL_FORMED,
        /** An argument is of the wrong kind, or breaks the rules for geometries. */
        INVALID,
        /** A reference system or a unit is not known. */
        UNSUPPORTED,
        /** It is past a limit. */
        TOO_LARGE
    }

    private final Kind kind;

    public GeometryException(Kind kind, String message) {
        super(message, null, false, false);
        this.kind = kind;
    }

    public static GeometryException illFormed(String message) {
        return new GeometryException(Kind.ILL_FORMED, message);
    }

    public static GeometryException invalid(String message) {
        return new GeometryException(Kind.INVALID, message);
    }

    public static GeometryException tooLarge(String message) {
        return new GeometryException(Kind.TOO_LARGE, message);
    }

    public Kind kind() {
        return kind;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
