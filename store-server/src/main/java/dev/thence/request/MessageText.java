package dev.thence.request;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Text for the person at a command line. */
public final class MessageText {
    private MessageText() {}

    /** A stream for lines of text. A failed write ends the command, where a plain print stream would hide it. */
    public static PrintStream lines(OutputStream sink) {
        return new PrintStream(sink, false, StandardCharsets.UTF_8) {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                try {
                    sink.write(bytes, offset, length);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
    }

    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }
}
