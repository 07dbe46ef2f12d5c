package dev.thence.cli;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.load.Input;
import dev.thence.load.Text;
import dev.thence.request.Remote;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code query} and {@code update} share: a store, a text and a regime. The store's prefixes need no declaring. */
abstract class SparqlCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

    @Parameters(index = "1", arity = "0..1", paramLabel = "SPARQL", description = "The text, unless -f is given.")
    private @Nullable String inline;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Read the text from a file, or - for standard input.")
    private @Nullable Path file;

    @Option(names = "--regime", paramLabel = "NAME", description = "simple, rdf or rdfs (default).")
    private Regime regime = Regime.RDFS;

    @Option(
            names = "--default-graph",
            paramLabel = "KIND",
            description = "union (default) of all graphs, or plain: the unnamed graph.")
    private DefaultGraph defaultGraph = DefaultGraph.UNION;

    @Option(
            names = "--base",
            paramLabel = "IRI",
            description = "The base for relative IRIs. Default: the file's location.")
    private @Nullable IRI base;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The file's encoding, if it is not UTF-8.")
    private @Nullable Charset encoding;

    /** What a query with no dataset sees. */
    enum DefaultGraph {
        UNION,
        PLAIN
    }

    abstract void run(String text, String baseIri, ThenceSail sail, ThenceConnection connection, Remote remote)
            throws IOException;

    @Override
    public final Integer call() throws IOException {
        if ((inline == null) == (file == null)) {
            throw new InputException("give the SPARQL either as an argument or with -f FILE");
        }
        Input input =
                file == null ? null : Reading.inputs(List.of(file), terminal()).get(0);
        String text = input == null ? requireNonNull(inline) : Text.read(input, encoding);
        String baseIri = base != null
                ? base.stringValue()
                : input != null
                        ? input.base()
                        : Path.of("").toAbsolutePath().toUri().toString();
        try (Remote remote = Remote.unrestricted()) {
            return withStore(folder, regime, (sail, connection) -> {
                sail.setUnionDefaultGraph(defaultGraph == DefaultGraph.UNION);
                sail.setFederatedServiceResolver(remote::service);
                run(text, baseIri, sail, connection, remote);
                return Thence.DONE;
            });
        } catch (MalformedQueryException e) {
            throw new InputException((input == null ? "" : input.name() + ": ") + e.getMessage());
        }
    }
}
