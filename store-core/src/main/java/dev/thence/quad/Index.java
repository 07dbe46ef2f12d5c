package dev.thence.quad;

import dev.thence.storage.TableNumbers;
import java.util.List;
import java.util.stream.Stream;

/** The tables of a layer, apart from the dictionary's. {@link TableNumbers} lists them all. */
public enum Index {
    /** Every quad, with its counts. */
    SPOG(TableNumbers.SPOG),
    POSG(TableNumbers.POSG),
    OSPG(TableNumbers.OSPG),
    /** The quads of named graphs only. */
    GSPO(TableNumbers.GSPO),
    /** The schema's edges, in both directions. */
    EDGES(TableNumbers.EDGES),
    /** The {@link SupportCounts} that have overflowed. */
    COUNTS(TableNumbers.COUNTS),
    /** This and the next eleven belong to a {@link RuleClosure}. */
    OWL_SPO(TableNumbers.OWL),
    OWL_POS(TableNumbers.OWL + 1),
    OWL_OSP(TableNumbers.OWL + 2),
    OWL_PATH_SPO(TableNumbers.OWL + 3),
    OWL_PATH_POS(TableNumbers.OWL + 4),
    OWL_PATH_OSP(TableNumbers.OWL + 5),
    RULES_SPO(TableNumbers.RULES),
    RULES_POS(TableNumbers.RULES + 1),
    RULES_OSP(TableNumbers.RULES + 2),
    RULES_PATH_SPO(TableNumbers.RULES + 3),
    RULES_PATH_POS(TableNumbers.RULES + 4),
    RULES_PATH_OSP(TableNumbers.RULES + 5),
    /** See {@link Nonconforming}. */
    NONCONFORMING(TableNumbers.NONCONFORMING),
    /** This and the next three belong to {@link TripleTerms}. */
    TERMS_SPO(TableNumbers.TRIPLE_TERMS),
    TERMS_POS(TableNumbers.TRIPLE_TERMS + 1),
    TERMS_OSP(TableNumbers.TRIPLE_TERMS + 2),
    TERMS_BY_ID(TableNumbers.TRIPLE_TERMS + 3);

    public static final List<Index> ALL = List.of(values());

    /** The tables that have each fact once. The others are worked out from these. */
    public static final List<Index> PRIMARY = List.of(SPOG, OWL_SPO, OWL_PATH_SPO, RULES_SPO, RULES_PATH_SPO);

    /** The tables that have, between them, every term that is in use. */
    public static final List<Index> WITH_ALL_TERMS = Stream.concat(
                    PRIMARY.stream(), Stream.of(NONCONFORMING, TERMS_BY_ID))
            .toList();

    public final int number;

    Index(int number) {
        this.number = number;
    }
}
