package dev.thence.cli;

import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.cli.console.LoadRunner;
import dev.thence.cli.console.StoreHandle;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.option.InputOptions;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import dev.thence.io.read.Loader;
import dev.thence.request.MessageText;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Store;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "load", description = "Load RDF files into a store, all or nothing. Creates the store if needed.")
final class LoadCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "PATH",
            description = "Files, folders, or - for standard input.")
    private List<Path> paths;

    @Option(names = "--graph", paramLabel = "IRI", description = "The graph for triples that name none.")
    private @Nullable IRI graph;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "turtle, ntriples, nquads, trig, rdfxml or jsonld. Default: by name and content.")
    private @Nullable Syntax syntax;

    @Option(
            names = "--skip-invalid",
            description = "Load the valid statements, and keep the others in a file beside the store.")
    private boolean skipInvalid;

    @Option(
            names = "--maintain",
            paramLabel = "REGIME",
            description = "rdfs or owl-rl: what commits keep up to date from now on.")
    private @Nullable Regime maintained;

    @Mixin
    private InputOptions reading;

    private @Nullable Path rejectsFile;
    private @Nullable OutputStream rejects;

    @Override
    public Integer call() throws IOException {
        MaintainCommand.check(maintained);
        List<Input> inputs = InputOptions.inputs(paths, terminal());
        ReadOptions options = reading.options(terminal()).graph(graph).syntax(syntax);
        if (skipInvalid) {
            options.skipInvalid(this::keep);
        }
        try {
            Loader.Report report = with(store, true, handle -> {
                LoadRunner loading = new LoadRunner(inputs, options, maintained, terminal(), budget());
                return handle instanceof StoreHandle.Own own
                        ? into(own.sails().store(), loading)
                        : loading.through(handle);
            });
            if (report.skipped() > 0) {
                terminal()
                        .warn("skipped " + MessageText.count(report.skipped(), "invalid statement") + ", kept in "
                                + rejectsFile);
            }
        } finally {
            if (rejects != null) {
                rejects.close();
            }
        }
        return DONE;
    }

    /** A load that fails has changed nothing, and so has skipped nothing. */
    private Loader.Report into(Store own, LoadRunner loading) throws IOException {
        long before = own.lastCommit();
        try {
            return loading.into(own);
        } catch (RuntimeException e) {
            if (rejects != null && rejectsFile != null && own.lastCommit() == before) {
                StoreDirectory.discard(rejectsFile);
            }
            throw e;
        }
    }

    /** Writes at once, so that the load cannot commit unless what it skipped is kept. No earlier file is replaced. */
    private void keep(byte[] text) {
        Path beside = (store.isUrl() ? Path.of("thence") : store.folder())
                .toAbsolutePath()
                .normalize();
        for (int number = 1; rejectsFile == null || (rejects == null && Files.exists(rejectsFile)); number++) {
            rejectsFile = beside.resolveSibling(
                    beside.getFileName() + "-skipped" + (number == 1 ? "" : "-" + number) + ".txt");
        }
        try {
            rejects = rejects == null ? Files.newOutputStream(rejectsFile, StandardOpenOption.CREATE_NEW) : rejects;
            rejects.write(text);
        } catch (IOException e) {
            throw StoreException.cannot("write", rejectsFile, e);
        }
    }
}
