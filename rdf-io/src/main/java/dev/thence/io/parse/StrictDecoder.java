package dev.thence.io.parse;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decodes text strictly: a byte that does not belong is an error with a line number, never a replacement character. */
public final class StrictDecoder extends Reader {
    /** Bytes that are not text in the encoding that was assumed. */
    static final class EncodingException extends IOException {
        private static final long serialVersionUID = 1;

        final long line;

        EncodingException(long line, Charset charset) {
            super(advice(charset));
            this.line = line;
        }
    }

    private final InputStream in;
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 14).flip();
    private final CharBuffer chars = CharBuffer.allocate(1 << 14).flip();
    private long line = 1;
    private char previous;
    private boolean ended;

    public StrictDecoder(InputStream in, Charset charset) {
        this.in = in;
        this.decoder = charset.newDecoder();
    }

    public static String advice(Charset charset) {
        return "the bytes here are not " + charset
                + ". Name the file's encoding with --encoding, such as --encoding windows-1252";
    }

    /** Reads a whole text, such as a query. A null encoding means UTF-8. A byte-order mark overrules either. */
    public static String read(Input input, @Nullable Charset encoding) {
        StringWriter text = new StringWriter();
        try (BufferedInputStream in = new BufferedInputStream(input.opener().open())) {
            new StrictDecoder(in, detect(in).orElse(encoding == null ? UTF_8 : encoding)).transferTo(text);
        } catch (IOException e) {
            throw unreadable(input.name(), e);
        }
        return text.toString();
    }

    /** The encoding that a stream's first bytes show, if they show one. Skips a byte-order mark. */
    public static Optional<Charset> detect(BufferedInputStream in) throws IOException {
        in.mark(4);
        String first = HexFormat.of().formatHex(in.readNBytes(4));
        in.reset();
        for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
            byte[] mark = "\uFEFF".getBytes(Charset.forName(name));
            if (first.startsWith(HexFormat.of().formatHex(mark))) {
                in.skipNBytes(mark.length);
                return Optional.of(Charset.forName(name));
            }
        }
        // Every syntax starts with ASCII, which in UTF-16 has a zero byte on one side.
        return first.matches("((?!00)..00){2}")
                ? Optional.of(StandardCharsets.UTF_16LE)
                : first.matches("(00(?!00)..){2}") ? Optional.of(StandardCharsets.UTF_16BE) : Optional.empty();
    }

    @Override
    public int read() throws IOException {
        return chars.hasRemaining() || fill() ? chars.get() : -1;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (length > 0 && !chars.hasRemaining() && !fill()) {
            return -1;
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        chars.clear();
        CoderResult result = decoder.decode(bytes, chars, ended);
        while (result.isUnderflow() && chars.position() == 0 && !ended) {
            int count = in.read(bytes.compact().array(), bytes.position(), bytes.remaining());
            ended = count < 0;
            result = decoder.decode(
                    bytes.position(bytes.position() + Math.max(0, count)).flip(), chars, ended);
        }
        chars.flip();
        for (int at = 0; at < chars.limit(); previous = chars.get(at++)) {
            line += chars.get(at) == '\r' || (chars.get(at) == '\n' && previous != '\r') ? 1 : 0;
        }
        if (result.isError()) {
            throw new EncodingException(line, decoder.charset());
        }
        return chars.hasRemaining();
    }

    @Override
    public void close() {
        // The stream belongs to the caller.
    }

    /** Words a failure to read a document, with its line if the failure is one of decoding. */
    public static InputException unreadable(String name, IOException e) {
        if (e instanceof EncodingException encoding) {
            return new InputException(name + ", line " + encoding.line + ": " + e.getMessage(), e);
        }
        return new InputException(
                name + (e instanceof EOFException ? ": the file is cut short" : ": cannot be read: " + e.getMessage()),
                e);
    }
}
