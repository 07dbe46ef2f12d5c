package dev.thence.cli.option;

import dev.thence.InputException;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Terminal;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.remote.OutboundClient;
import dev.thence.sparql.budget.Budget;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that reads RDF files. */
public final class InputOptions {
    @Option(
            names = "--base",
            paramLabel = "IRI",
            description = "The base for relative IRIs. Default: each file's location.")
    private @Nullable IRI base;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The encoding of files that are not in UTF-8.")
    private @Nullable Charset encoding;

    @Option(
            names = "--allow-remote",
            paramLabel = "URL",
            description = "Allow requests to this address and the paths below it. Repeatable.")
    public List<URI> allowed = new ArrayList<>();

    @Mixin
    public ContextOption contexts;

    public ReadOptions options(Terminal terminal) {
        Map<String, byte[]> given = contexts.read();
        Map<String, byte[]> fetched = new HashMap<>();
        return new ReadOptions()
                .base(base == null ? null : base.stringValue())
                .encoding(encoding)
                .localContexts()
                .warnings(terminal::warn)
                .contexts(context -> fetched.computeIfAbsent(context, url -> {
                    try (OutboundClient remote = OutboundClient.allowing(allowed, Duration.ofMinutes(1))) {
                        return remote.knowing(given).context(url, Budget.unlimited());
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }));
    }

    /** The inputs that paths name, where {@code -} is standard input. */
    public static List<Input> inputs(List<Path> paths, Terminal terminal) {
        List<Input> inputs = new ArrayList<>();
        for (Path path : paths) {
            if (path.toString().equals("-")) {
                inputs.add(new Input(
                        "standard input", Path.of("").toAbsolutePath().toUri().toString(), terminal::in));
            } else if (new StoreLocation(path.toString()).isUrl()) {
                throw new InputException(
                        "files are read from the disk. To fetch one, use: thence update STORE 'LOAD <URL>'");
            } else {
                inputs.addAll(Input.all(List.of(path), terminal::warn));
            }
        }
        return inputs;
    }
}
