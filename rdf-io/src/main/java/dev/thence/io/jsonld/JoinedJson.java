package dev.thence.io.jsonld;

import java.io.IOException;
import java.io.Reader;

/**
 * Reads JSON in which a byte-order mark outside a string counts as a space. One stands between documents whose files
 * were joined.
 */
public final class JoinedJson extends Reader {
    private final Reader in;
    private boolean inString;
    private boolean escaped;

    public JoinedJson(Reader in) {
        this.in = in;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        for (int at = offset; at < offset + count; at++) {
            char c = into[at];
            inString ^= c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            if (c == '\uFEFF' && !inString) {
                into[at] = ' ';
            }
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
