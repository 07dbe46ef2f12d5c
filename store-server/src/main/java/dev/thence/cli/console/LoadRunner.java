package dev.thence.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.read.Loader;
import dev.thence.job.LoadJob;
import dev.thence.request.MessageText;
import dev.thence.request.SettingAdvice;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.transfer.StoreLoader;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import me.tongfei.progressbar.ProgressBar;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.input.ProxyInputStream;
import org.eclipse.rdf4j.rio.binary.BinaryRDFWriter;
import org.jspecify.annotations.Nullable;

/**
 * One load of files into a store, in one commit, with progress on a terminal and a last line that says what came of it.
 */
public final class LoadRunner {
    private final List<Input> inputs;
    private final ReadOptions options;
    private final @Nullable Regime maintained;
    private final Terminal terminal;
    private final Budget budget;
    private final long start = System.nanoTime();

    public LoadRunner(
            List<Input> inputs, ReadOptions options, @Nullable Regime maintained, Terminal terminal, Budget budget) {
        this.inputs = inputs;
        this.options = options;
        this.maintained = maintained;
        this.terminal = terminal;
        this.budget = budget;
    }

    public Loader.Report into(Store store) throws IOException {
        try (Transaction transaction = store.begin(Isolation.EXCLUSIVE, budget)) {
            if (maintained != null) {
                transaction.maintain(maintained);
            }
            Loader.Report report = reading(watched -> StoreLoader.load(transaction, watched, options));
            finishing(report, () -> transaction.commit().added());
            if (maintained != null) {
                try (Snapshot snapshot = store.snapshot()) {
                    SettingAdvice.after(Setting.MAINTAIN, snapshot.summary()).ifPresent(terminal::note);
                }
            }
            return report;
        }
    }

    /** The files are read here, with the user's rights and options, and only their quads go to the server. */
    public Loader.Report through(StoreHandle server) throws IOException {
        try (TempFolder tempSpace = new TempFolder()) {
            Path quads = tempSpace.resolve("quads");
            Loader.Report report;
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(quads))) {
                BinaryRDFWriter writer = new BinaryRDFWriter(out);
                writer.startRDF();
                report = reading(watched -> Loader.read(watched, options, quad -> {
                    budget.check();
                    writer.handleStatement(quad);
                }));
                report.namespaces().forEach(writer::handleNamespace);
                writer.endRDF();
            }
            return finishing(report, () -> {
                ByteArrayOutputStream added = new ByteArrayOutputStream();
                server.run(new LoadJob(maintained), List.of(quads), added);
                return Long.parseLong(added.toString(UTF_8).strip());
            });
        }
    }

    private Loader.Report reading(Function<List<Input>, Loader.Report> read) {
        if (!terminal.interactive()) {
            return read.apply(inputs);
        }
        long bytes = inputs.stream()
                .mapToLong(input -> new File(input.name()).length())
                .sum();
        try (ProgressBar bar = terminal.bar("1/2 Reading", bytes == 0 ? -1 : bytes)
                .setUnit(" kB", 1000)
                .build()) {
            return read.apply(inputs.stream().map(input -> watched(input, bar)).toList());
        }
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
                },
                input.found());
    }

    /** How much follows from the data is not known beforehand, so this part shows only its time. */
    private Loader.Report finishing(Loader.Report report, IOSupplier<Long> commit) throws IOException {
        long added;
        ProgressBar clock = terminal.interactive()
                ? terminal.bar("2/2 Inferring and indexing", -1)
                        .setRenderer((state, width) -> state.getTaskName() + ": "
                                + state.getTotalElapsed().toSeconds() + " s")
                        .build()
                : null;
        try (clock) {
            added = commit.get();
        }
        long repeated = report.statements() - added;
        terminal.err()
                .printf(
                        Locale.ROOT,
                        "Loaded %s from %s in %.1f s%s.%n",
                        MessageText.count(added, "triple"),
                        MessageText.count(inputs.size(), "file"),
                        (System.nanoTime() - start) / 1e9,
                        repeated == 0 ? "" : " (and " + MessageText.count(repeated, "duplicate") + ")");
        return report;
    }
}
