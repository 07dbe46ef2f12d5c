package dev.thence.cli.console;

import dev.thence.request.MessageText;
import dev.thence.search.TermIndexes;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;

/** Shows how the building of an index goes: as a bar on a terminal, and otherwise as a line for each quarter. */
public final class IndexProgress implements TermIndexes.Progress {
    private final Terminal terminal;
    private @Nullable ProgressBar bar;
    private long quarter = -1;

    public IndexProgress(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public synchronized void report(String what, long done, long total) {
        if (terminal.interactive()) {
            bar = bar == null ? terminal.bar("Indexing " + what, total).build() : bar;
            bar.maxHint(total).stepTo(done);
            if (done == total) {
                bar.close();
                bar = null;
            }
        } else if (quarter != 4 * done / total) {
            quarter = 4 * done / total;
            terminal.err()
                    .println("Indexing " + what + ": " + 25 * quarter + "% of " + MessageText.count(total, "term"));
        }
    }
}
