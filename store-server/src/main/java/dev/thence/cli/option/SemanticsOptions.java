package dev.thence.cli.option;

import static java.util.Objects.requireNonNullElse;

import dev.thence.Regime;
import dev.thence.semantics.Datatypes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what data means. */
public final class SemanticsOptions {
    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description =
                    "simple, rdf, rdfs or owl-rl. For a store, rules too. Default: the store's setting, and for files rdfs.")
    public @Nullable Regime regime;

    @Option(
            names = "--datatypes",
            paramLabel = "LIST",
            description =
                    "The recognised datatypes, such as xsd:integer,xsd:decimal, or none. Default: all, but under simple none.")
    private @Nullable String datatypes;

    public Regime regimeOfFiles() {
        return requireNonNullElse(regime, Regime.RDFS);
    }

    public Datatypes datatypes() {
        return datatypes == null ? Datatypes.defaultFor(regimeOfFiles()) : Datatypes.parse(datatypes);
    }

    /** The list as the user wrote it, once it is known to be good. */
    public @Nullable String checkedDatatypes() {
        datatypes();
        return datatypes;
    }
}
