package dev.thence.cli.application;

import dev.thence.Regime;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.io.write.Format;
import dev.thence.job.SchemaJob;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints what a store's data is made of. */
@Command(name = "schema", description = "Print the classes and properties in use, with their labels and counts.")
public final class SchemaCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description = "Whose triples are counted: simple (default), rdf, rdfs, owl-rl or rules.")
    private Regime regime = Regime.SIMPLE;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "text (default), or an RDF syntax such as turtle for VoID.")
    private String format = "text";

    @Override
    public Integer call() throws IOException {
        return submit(
                store, new SchemaJob(regime, format.equalsIgnoreCase("text") ? Format.TABLE : Format.parse(format)));
    }
}
