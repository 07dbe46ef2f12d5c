package dev.thence.cli.console;

import dev.thence.request.MessageText;
import dev.thence.text.TextIndex;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;

/** Shows how the building of a text index goes: as a bar on a terminal, and otherwise as a line for each quarter. */
public final class IndexProgress implements TextIndex.Progress {
    private final Terminal terminal;
    private @Nullable ProgressBar bar;
    private long quarter = -1;

    public IndexProgress(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public synchronized void report(long done, long total) {
        if (terminal.interactive()) {
            bar = bar == null ? terminal.bar("Indexing text", total).build() : bar;
            bar.maxHint(total).stepTo(done);
            if (done == total) {
                bar.close();
                bar = null;
            }
        } else if (quarter != 4 * done / total) {
            quarter = 4 * done / total;
            terminal.err().println("Indexing text: " + 25 * quarter + "% of " + MessageText.count(total, "term"));
        }
    }
}
