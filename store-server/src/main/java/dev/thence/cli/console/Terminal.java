package dev.thence.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.request.MessageText;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Map;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A command's surroundings: its three streams and its environment. */
public record Terminal(
        InputStream in, OutputStream out, PrintStream err, Map<String, String> environment, boolean interactive) {
    public static Terminal ofProcess() {
        return new Terminal(
                System.in,
                new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                System.getenv(),
                // Java cannot tell whether standard error alone is a terminal, so the launcher says.
                Boolean.getBoolean("thence.terminal"));
    }

    public void print(String line) throws IOException {
        out.write((line + "\n").getBytes(UTF_8));
    }

    /** Standard output for lines of text. */
    public PrintStream text() {
        return MessageText.lines(out);
    }

    /** A progress bar on standard error. */
    ProgressBarBuilder bar(String task, long steps) {
        return new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(steps)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .continuousUpdate()
                .hideEta()
                .setConsumer(new ConsoleProgressBarConsumer(err, 78));
    }

    public void note(String line) {
        err.println(printable(line));
    }

    public void warn(String warning) {
        note("warning: " + warning);
    }

    /** Messages quote users' files, whose control characters must not reach a terminal. */
    public static String printable(String message) {
        return message.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
    }
}
