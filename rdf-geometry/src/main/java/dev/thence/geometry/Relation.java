package dev.thence.geometry;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.Maps;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Prepared;
import dev.thence.limit.Cancellation;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** GeoSPARQL's topological relations, of its three families. Each is both a function and a property, under the same local name. */
public enum Relation {
    SF_EQUALS("sfEquals", "T*F**FFF*"),
    SF_DISJOINT("sfDisjoint", "FF*FF****"),
    SF_INTERSECTS("sfIntersects"),
    SF_TOUCHES("sfTouches"),
    SF_CROSSES("sfCrosses"),
    SF_WITHIN("sfWithin", "T*F**F***"),
    SF_CONTAINS("sfContains", "T*****FF*"),
    SF_OVERLAPS("sfOverlaps"),

    EH_EQUALS("ehEquals", "T*F**FFF*"),
    EH_DISJOINT("ehDisjoint", "FF*FF****"),
    EH_MEET("ehMeet"),
    EH_OVERLAP("ehOverlap", "T*T***T**"),
    EH_COVERS("ehCovers", "T*TFT*FF*"),
    EH_COVERED_BY("ehCoveredBy", "TFF*TFT**"),
    EH_INSIDE("ehInside", "TFF*FFT**"),
    EH_CONTAINS("ehContains", "T*TFF*FF*"),

    RCC8_EQ("rcc8eq", "TFFFTFFFT"),
    RCC8_DC("rcc8dc", "FFTFFTTTT"),
    RCC8_EC("rcc8ec", "FFTFTTTTT"),
    RCC8_PO("rcc8po", "TTTTTTTTT"),
    RCC8_TPPI("rcc8tppi", "TTTFTTFFT"),
    RCC8_TPP("rcc8tpp", "TFFTTFTTT"),
    RCC8_NTPP("rcc8ntpp", "TFFTFFTTT"),
    RCC8_NTPPI("rcc8ntppi", "TTTFFTFFT");

    private static final Map<String, Relation> BY_NAME = Maps.uniqueIndex(List.of(values()), Relation::localName);

    private final String localName;

    /** What the intersection matrix must look like. It is empty where one pattern cannot say that. */
    private final String pattern;

    Relation(String localName) {
        this(localName, "");
    }

    Relation(String localName, String pattern) {
        this.localName = localName;
        this.pattern = pattern;
    }

    public static @Nullable Relation named(String localName) {
        return BY_NAME.get(localName);
    }

    public String localName() {
        return localName;
    }

    /** Whether it holds only for geometries that share a point, or that are both empty. An index can then find its candidates. */
    public boolean needsContact() {
        return this != SF_DISJOINT && this != EH_DISJOINT && this != RCC8_DC;
    }

    /** The same, for a pattern of {@code geof:relate}. Its cells 0, 1, 3 and 4 are those of the interiors and the boundaries. */
    public static boolean needsContact(String pattern) {
        return pattern.length() == 9
                && IntStream.of(0, 1, 3, 4).anyMatch(cell -> "Tt012".indexOf(pattern.charAt(cell)) >= 0);
    }

    public boolean holds(GeometryValue first, GeometryValue second, Cancellation cancellation) {
        Prepared a = first.beside(second, cancellation);
        Prepared b = second.beside(first, cancellation);
        if (a.vertices() == 0 || b.vertices() == 0) {
            boolean bothEmpty = a.vertices() == b.vertices();
            return this == SF_DISJOINT
                    || this == EH_DISJOINT
                    || (bothEmpty && (this == SF_EQUALS || this == EH_EQUALS));
        }
        int dimensionOfA = a.geometry().getDimension();
        int dimensionOfB = b.geometry().getDimension();
        // RCC8 is a calculus of regions, and says nothing of points or lines.
        if (compareTo(RCC8_EQ) >= 0 && (dimensionOfA < 2 || dimensionOfB < 2)) {
            return false;
        }
        if (!a.mayMeet(b)) {
            return !needsContact();
        }
        if ((needsCover(2, 5) && !b.mayCover(a)) || (needsCover(6, 7) && !a.mayCover(b))) {
            return false;
        }
        return switch (this) {
            case SF_INTERSECTS -> a.intersects(b, cancellation);
            case SF_DISJOINT, EH_DISJOINT -> !a.intersects(b, cancellation);
            case SF_TOUCHES, EH_MEET -> a.matrix(b, cancellation).isTouches(dimensionOfA, dimensionOfB);
            case SF_CROSSES -> a.matrix(b, cancellation).isCrosses(dimensionOfA, dimensionOfB);
            case SF_OVERLAPS -> a.matrix(b, cancellation).isOverlaps(dimensionOfA, dimensionOfB);
            default -> a.matrix(b, cancellation).matches(pattern);
        };
    }

    /** Whether the pattern has nothing in two cells, which are where one geometry's interior and boundary meet the other's exterior. */
    private boolean needsCover(int interior, int boundary) {
        return !pattern.isEmpty() && pattern.charAt(interior) == 'F' && pattern.charAt(boundary) == 'F';
    }

    /** {@code geof:relate}. */
    public static boolean matches(
            GeometryValue first, GeometryValue second, String pattern, Cancellation cancellation) {
        if (pattern.length() != 9 || !CharMatcher.anyOf("TFtf*012").matchesAllOf(pattern)) {
            throw GeometryException.invalid("a pattern has nine of the characters T, F, *, 0, 1 and 2");
        }
        Prepared a = first.beside(second, cancellation);
        Prepared b = second.beside(first, cancellation);
        return (a.mayMeet(b) || !needsContact(pattern))
                && a.matrix(b, cancellation).matches(Ascii.toUpperCase(pattern));
    }
}
