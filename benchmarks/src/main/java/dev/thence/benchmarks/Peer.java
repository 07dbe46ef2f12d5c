package dev.thence.benchmarks;

import dev.thence.Regime;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The stores that can be measured. */
enum Peer {
    THENCE,
    MEMORY,
    MEMORY_RDFS,
    LMDB,
    LMDB_RDFS,
    NATIVE,
    NATIVE_RDFS,
    TDB2;

    boolean isPersistent() {
        return this != MEMORY && this != MEMORY_RDFS;
    }

    boolean storesInferences() {
        return this == THENCE || name().endsWith("_RDFS");
    }

    boolean searchesText() {
        return this == THENCE || this == TDB2;
    }

    /** The regimes that it is timed under. TDB2 infers at query time, from a schema fixed when it is opened. */
    List<Regime> regimes() {
        return this == THENCE
                ? List.of(Regime.values())
                : this == TDB2
                        ? List.of(Regime.SIMPLE, Regime.RDFS)
                        : List.of(storesInferences() ? Regime.RDFS : Regime.SIMPLE);
    }

    Contender open(Path folder) {
        return this == TDB2 ? new JenaContender(folder) : new SailContender(this, folder);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
