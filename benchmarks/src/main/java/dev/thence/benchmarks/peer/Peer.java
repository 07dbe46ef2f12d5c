package dev.thence.benchmarks.peer;

import dev.thence.Regime;
import dev.thence.benchmarks.workload.Workload;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The stores that can be measured. */
public enum Peer {
    THENCE,
    /** Another checkout of Thence, such as the last release. */
    BASELINE,
    /** The same checkout, as a server. */
    BASELINE_HTTP,
    /** Thence in a heap of 256 MB, for the sort that must go to disk. */
    THENCE_SMALL,
    /** Thence with OWL 2 RL maintained. */
    THENCE_OWL,
    /** Thence, loading the same data from Turtle. */
    THENCE_TURTLE,
    THENCE_HTTP,
    /** Thence over HTTP with parallel scans off, for the crowd of clients. */
    THENCE_SERIAL,
    VIRTUOSO,
    MEMORY,
    MEMORY_RDFS,
    LMDB,
    LMDB_RDFS,
    NATIVE,
    NATIVE_RDFS,
    TDB2,
    JENA_OWL_MICRO,
    CLINGO,
    /** For the readings only, which it keeps in a typed table. */
    DUCKDB;

    public boolean isBaseline() {
        return this == BASELINE || this == BASELINE_HTTP;
    }

    /** Whether it only works out an OWL closure, and is no store. */
    public boolean isReasoner() {
        return this == JENA_OWL_MICRO || this == CLINGO;
    }

    /** The program that it needs, if it needs one that is not on the path. */
    public Optional<String> missingProgram() {
        return Optional.ofNullable(this == VIRTUOSO ? "virtuoso-t" : this == CLINGO ? "clingo" : null)
                .filter(program -> Pattern.compile(File.pathSeparator)
                        .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                        .noneMatch(place -> Files.isExecutable(Path.of(place, program))));
    }

    /** Whether it is some form of Thence, and so no rival. */
    public boolean isThence() {
        return isBaseline() || name().startsWith("THENCE");
    }

    public boolean isServer() {
        return this == THENCE_HTTP || this == THENCE_SERIAL || this == BASELINE_HTTP || this == VIRTUOSO;
    }

    public boolean isPersistent() {
        return this != MEMORY && this != MEMORY_RDFS && this != DUCKDB && !isServer() && !isReasoner();
    }

    public boolean storesInferences() {
        return isThence() || name().endsWith("_RDFS");
    }

    boolean searchesText() {
        return this == THENCE || this == TDB2;
    }

    /** Whether it has a part in a step. */
    public boolean takes(String step) {
        return switch (step) {
            case Workload.SORT -> this == THENCE || this == THENCE_SMALL;
            case Workload.CLIENTS -> this == THENCE_HTTP || this == THENCE_SERIAL;
            case Workload.PROCESS -> this == THENCE || this == BASELINE;
            case Workload.SEARCH -> searchesText();
            case Workload.REASONING -> this == THENCE;
            default ->
                (this == BASELINE || this == THENCE_OWL)
                        ? step.endsWith(" 1")
                        : !isServer() && this != DUCKDB && !regimes().isEmpty();
        };
    }

    /** The regimes that it is timed under. TDB2 infers at query time, from a schema fixed when it is opened. */
    public List<Regime> regimes() {
        return switch (this) {
            case THENCE -> List.of(Regime.SIMPLE, Regime.RDF, Regime.RDFS);
            case THENCE_OWL -> List.of(Regime.OWL_RL);
            case TDB2, BASELINE, THENCE_HTTP, BASELINE_HTTP -> List.of(Regime.SIMPLE, Regime.RDFS);
            case THENCE_SMALL, THENCE_SERIAL, THENCE_TURTLE, JENA_OWL_MICRO, CLINGO -> List.of();

            default -> List.of(storesInferences() ? Regime.RDFS : Regime.SIMPLE);
        };
    }

    public Contender open(Path folder) {
        return switch (this) {
            case TDB2 -> new JenaContender(folder);
            case VIRTUOSO -> new VirtuosoContender(folder);
            case JENA_OWL_MICRO -> new JenaOwlMicro();
            case CLINGO -> new Clingo(folder);
            case DUCKDB -> new DuckDbContender(folder);
            default -> isServer() ? new ServedThence(folder, this != THENCE_SERIAL) : new SailContender(this, folder);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
