package dev.thence.cli;

import dev.thence.Regime;
import dev.thence.store.QuadPattern;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "stats", description = "Count a store's triples under each regime, its graphs, terms and bytes.")
final class StatsCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        try (Store store = Store.open(folder);
                Snapshot snapshot = store.snapshot()) {
            for (Regime regime : Regime.values()) {
                line(
                        "triples, " + regime,
                        new QuadPattern(null, null, null, null, regime)
                                .scan(snapshot, true)
                                .count());
            }
            line("asserted quads", snapshot.summary().asserted());
            line("named graphs", snapshot.graphs().count());
            line("terms", snapshot.dictionary().size());
            line("commits", snapshot.summary().commit());
            line("bytes", store.bytes());
        }
        return Thence.DONE;
    }

    private void line(String name, long number) throws IOException {
        terminal().print(String.format(Locale.ROOT, "%-16s%12d", name, number));
    }
}
