package dev.thence.quad;

import java.util.List;

/** The tables of a layer, apart from the dictionary's, which are 5 to 8. Their numbers are part of the file format. */
public enum Index {
    /** Every quad, with its counts. */
    SPOG(0),
    POSG(1),
    OSPG(2),
    /** The quads of named graphs only. */
    GSPO(3),
    /** The schema's edges, in both directions. */
    EDGES(4),
    /** This and the rest belong to a {@link Closure}. */
    OWL_SPO(9),
    OWL_POS(10),
    OWL_OSP(11),
    OWL_PATH_SPO(12),
    OWL_PATH_POS(13),
    OWL_PATH_OSP(14),
    RULES_SPO(15),
    RULES_POS(16),
    RULES_OSP(17),
    RULES_PATH_SPO(18),
    RULES_PATH_POS(19),
    RULES_PATH_OSP(20);

    public static final List<Index> ALL = List.of(values());

    /** One more than the highest number. */
    public static final int END = RULES_PATH_OSP.number + 1;

    /** The tables that have each fact once. The others are worked out from these. */
    public static final List<Index> PRIMARY = List.of(SPOG, OWL_SPO, OWL_PATH_SPO, RULES_SPO, RULES_PATH_SPO);

    public final int number;

    Index(int number) {
        this.number = number;
    }
}
