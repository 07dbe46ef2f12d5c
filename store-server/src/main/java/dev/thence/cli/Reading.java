package dev.thence.cli;

import dev.thence.load.Input;
import dev.thence.load.Loader;
import dev.thence.load.ReadOptions;
import dev.thence.query.Budget;
import dev.thence.request.Remote;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import me.tongfei.progressbar.ProgressBar;
import org.apache.commons.io.input.ProxyInputStream;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads RDF files, and the reading itself. */
final class Reading {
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
    List<URI> allowed = new ArrayList<>();

    ReadOptions options(Terminal terminal) {
        Map<URI, byte[]> fetched = new HashMap<>();
        return new ReadOptions()
                .base(base == null ? null : base.stringValue())
                .encoding(encoding)
                .warnings(terminal::warn)
                .contexts(context -> fetched.computeIfAbsent(context, url -> {
                    try (Remote remote = Remote.allowing(allowed, Duration.ofMinutes(1))) {
                        return remote.context(url, new Budget(Duration.ZERO));
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }));
    }

    /** The inputs that paths name, where {@code -} is standard input. */
    static List<Input> inputs(List<Path> paths, Terminal terminal) {
        List<Input> inputs = new ArrayList<>();
        for (Path path : paths) {
            if (path.toString().equals("-")) {
                inputs.add(new Input(
                        "standard input", Path.of("").toAbsolutePath().toUri().toString(), terminal::in));
            } else {
                Input.files(List.of(path), terminal::warn).forEach(file -> inputs.add(Input.of(file)));
            }
        }
        return inputs;
    }

    /** Loads inputs in one commit, with a progress bar on a terminal, and says what came of it. */
    static Loader.Report load(Store store, List<Input> inputs, ReadOptions options, Terminal terminal) {
        long start = System.nanoTime();
        Loader.Report report;
        Transaction.Outcome outcome;
        try (ProgressBar bar = terminal.interactive() ? bar(inputs, terminal) : null;
                Transaction transaction = store.begin(Isolation.EXCLUSIVE)) {
            report = Loader.load(
                    transaction,
                    bar == null
                            ? inputs
                            : inputs.stream().map(input -> watched(input, bar)).toList(),
                    options);
            if (bar != null) {
                bar.setExtraMessage("indexing");
            }
            outcome = transaction.commit();
            if (bar != null) {
                bar.setExtraMessage("done");
            }
        }
        long repeated = report.statements() - outcome.added();
        terminal.err()
                .printf(
                        Locale.ROOT,
                        "Loaded %s from %s in %.1f s%s.%n",
                        Terminal.count(outcome.added(), "triple"),
                        Terminal.count(inputs.size(), "file"),
                        (System.nanoTime() - start) / 1e9,
                        repeated == 0 ? "" : " (and " + Terminal.count(repeated, "duplicate") + ")");
        return report;
    }

    private static ProgressBar bar(List<Input> inputs, Terminal terminal) {
        long bytes = inputs.stream()
                .mapToLong(input -> new File(input.name()).length())
                .sum();
        return terminal.bar("Loading", bytes == 0 ? -1 : bytes)
                .setUnit(" kB", 1000)
                .build();
    }

    private static Input watched(Input input, ProgressBar bar) {
        return new Input(
                input.name(),
                input.base(),
                () -> new ProxyInputStream(input.opener().open()) {
                    @Override
                    protected void afterRead(int count) {
                        bar.stepBy(Math.max(0, count));
                    }
                });
    }
}
