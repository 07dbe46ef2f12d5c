package dev.thence.cli;

import dev.thence.StoreException;
import dev.thence.load.Input;
import dev.thence.load.Loader;
import dev.thence.load.ReadOptions;
import dev.thence.load.Syntax;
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
    @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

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

    @Mixin
    private Reading reading;

    private @Nullable Path rejectsFile;
    private @Nullable OutputStream rejects;

    @Override
    public Integer call() throws IOException {
        List<Input> inputs = Reading.inputs(paths, terminal());
        ReadOptions options = reading.options(terminal()).graph(graph).syntax(syntax);
        if (skipInvalid) {
            options.skipInvalid(this::keep);
        }
        try (Store store = Store.create(folder)) {
            Loader.Report report = Reading.load(store, inputs, options, terminal());
            if (report.skipped() > 0) {
                terminal()
                        .warn("skipped " + Terminal.count(report.skipped(), "invalid statement") + ", kept in "
                                + rejectsFile);
            }
        } finally {
            if (rejects != null) {
                rejects.close();
            }
        }
        return Thence.DONE;
    }

    /** Writes at once, so that the load cannot commit unless what it skipped is kept. No earlier file is replaced. */
    private void keep(byte[] text) {
        Path store = folder.toAbsolutePath().normalize();
        for (int number = 1; rejectsFile == null || (rejects == null && Files.exists(rejectsFile)); number++) {
            rejectsFile =
                    store.resolveSibling(store.getFileName() + "-skipped" + (number == 1 ? "" : "-" + number) + ".txt");
        }
        try {
            rejects = rejects == null ? Files.newOutputStream(rejectsFile, StandardOpenOption.CREATE_NEW) : rejects;
            rejects.write(text);
        } catch (IOException e) {
            throw StoreException.cannot("write", rejectsFile, e);
        }
    }
}
