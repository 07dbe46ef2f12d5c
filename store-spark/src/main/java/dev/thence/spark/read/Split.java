package dev.thence.spark.read;

import com.google.common.io.ByteStreams;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.Syntax;
import dev.thence.spark.table.Storage;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file, or those lines of it that start in a range of its bytes.
 *
 * @param name the file's name in messages
 * @param edition its length and the time of its last change
 * @param found whether it was found in a folder, and not named
 * @param syntax null for a whole file, which shows its own
 */
record Split(
        String name,
        URI location,
        String edition,
        boolean found,
        long from,
        long to,
        @Nullable Syntax syntax) implements Serializable {
    Input input(Storage storage) {
        Path path = new Path(location);
        String base = location.getScheme().equals("file")
                ? Input.of(java.nio.file.Path.of(location.getPath())).base()
                : location.toASCIIString();
        return new Input(
                name,
                base,
                () -> syntax == null
                        ? storage.of(path).open(path)
                        : lines(storage.of(path).open(path)),
                found);
    }

    /** A line belongs to the split that has its first byte. */
    private InputStream lines(FSDataInputStream file) throws IOException {
        try {
            long start = from == 0 ? 0 : startOfLine(file, from, to);
            long end = start >= to ? start : startOfLine(file, to, Long.MAX_VALUE);
            file.seek(Math.min(start, to - 1));
            return ByteStreams.limit(file, end - start);
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    /** The first position from one on that follows a line feed, or else a limit or the end of the file. */
    private static long startOfLine(FSDataInputStream file, long from, long limit) throws IOException {
        file.seek(from - 1);
        InputStream in = new BufferedInputStream(file);
        long at = from - 1;
        for (int next = 0; next != '\n' && at < limit; at++) {
            next = in.read();
            if (next < 0) {
                break;
            }
        }
        return at;
    }

    /** The number of its lines, counted as the parser counts them. */
    long countLines(Storage storage) throws IOException {
        try (BufferedReader lines = new BufferedReader(
                new InputStreamReader(input(storage).opener().open(), StandardCharsets.ISO_8859_1))) {
            return lines.lines().count();
        }
    }
}
