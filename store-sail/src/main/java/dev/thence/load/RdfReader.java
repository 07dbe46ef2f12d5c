package dev.thence.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import dev.thence.term.TermList;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** Reads inputs into batches of encoded quads. */
final class RdfReader {
    private static final int BUFFER = 1 << 16;
    private static final int BATCH_BYTES = 1 << 18;
    /** Compression and archives within one another, of which more than this are taken for an attack. */
    private static final int MOST_WRAPPERS = 4;

    private static final Pattern DECLARED = Pattern.compile("(?i)<\\?xml[^>]*encoding\\s*=\\s*['\"](?!utf-?(8|16))");

    private final ReadOptions options;
    private final UnaryOperator<TermList> handOver;
    private final Map<String, String> namespaces = new LinkedHashMap<>();
    private TermList batch = new TermList();
    private long skipped;

    /** The operator takes a full batch and gives an empty one. */
    RdfReader(ReadOptions options, UnaryOperator<TermList> handOver) {
        this.options = options;
        this.handOver = handOver;
    }

    /** The batch to put the next quad in. */
    TermList batch() {
        if (batch.length() > BATCH_BYTES) {
            flush();
        }
        return batch;
    }

    void flush() {
        batch = handOver.apply(batch);
    }

    void declare(String prefix, String name) {
        namespaces.putIfAbsent(prefix, name);
    }

    Map<String, String> namespaces() {
        return namespaces;
    }

    void countSkipped() {
        skipped++;
    }

    long skipped() {
        return skipped;
    }

    void read(Input input) {
        try (InputStream in = input.opener().open()) {
            unwrap(input.name(), options.base == null ? input.base() : options.base, in, 0);
        } catch (IOException e) {
            throw unreadable(input.name(), e);
        }
    }

    static InputException unreadable(String name, IOException e) {
        if (e instanceof Text.EncodingException encoding) {
            return new InputException(name + ", line " + encoding.line + ": " + e.getMessage(), e);
        }
        return new InputException(
                name + (e instanceof EOFException ? ": the file is cut short" : ": cannot be read: " + e.getMessage()),
                e);
    }

    private void unwrap(String name, String base, InputStream source, int depth) throws IOException {
        if (depth > MOST_WRAPPERS) {
            throw new InputException(
                    name + ": it is compressed or archived more than " + MOST_WRAPPERS + " times over");
        }
        BufferedInputStream in = new BufferedInputStream(CloseShieldInputStream.wrap(source), BUFFER);
        String magic = HexFormat.of().formatHex(peek(in, 6));
        if (magic.startsWith("504b0304") || magic.startsWith("504b0506")) {
            unzip(name, base, in, depth);
            return;
        }
        try (InputStream inner = decompressed(magic, in)) {
            if (inner == null) {
                parse(new Document(name, base, options, this), in);
            } else {
                unwrap(name, base, inner, depth + 1);
            }
        }
    }

    private static @Nullable InputStream decompressed(String magic, InputStream in) throws IOException {
        if (magic.startsWith("1f8b")) {
            // The JDK looks for a further member only if bytes are available at once, which a pipe cannot promise.
            return new GZIPInputStream(
                    new FilterInputStream(in) {
                        @Override
                        public int available() {
                            return 1;
                        }
                    },
                    BUFFER);
        }
        if (magic.matches("425a683.*")) {
            return new BZip2CompressorInputStream(in, true);
        }
        if (magic.equals("fd377a585a00")) {
            return XZCompressorInputStream.builder()
                    .setInputStream(in)
                    .setDecompressConcatenated(true)
                    .setMemoryLimitKiB(1 << 17)
                    .get();
        }
        return magic.startsWith("28b52ffd") ? new ZstdCompressorInputStream(in) : null;
    }

    private void unzip(String name, String base, InputStream in, int depth) throws IOException {
        int read = 0;
        try (ZipArchiveInputStream zip = new ZipArchiveInputStream(in, "UTF-8", true, true)) {
            for (ZipArchiveEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.isDirectory() || Input.isHidden(entry.getName())) {
                    continue;
                }
                if (!Input.isData(entry.getName())) {
                    options.warnings.accept(name + ": left out " + entry.getName() + ", which has no RDF extension");
                    continue;
                }
                CheckedInputStream checked = new CheckedInputStream(zip, new CRC32());
                String path = URLEncoder.encode(entry.getName(), UTF_8)
                        .replace("+", "%20")
                        .replace("%2F", "/");
                unwrap(
                        name + "/" + entry.getName(),
                        options.base == null ? base + "/" + path : base,
                        checked,
                        depth + 1);
                if (entry.getCrc() >= 0
                        && checked.read() < 0
                        && entry.getCrc() != checked.getChecksum().getValue()) {
                    throw new IOException(entry.getName() + " fails its checksum");
                }
                read++;
            }
        }
        if (read == 0) {
            throw new InputException(name + ": no file in this archive has an RDF extension");
        }
    }

    private void parse(Document document, BufferedInputStream in) {
        try {
            Optional<Charset> marked = Text.detect(in);
            Charset charset = marked.orElse(options.encoding == null ? UTF_8 : options.encoding);
            byte[] start = peek(in, 4096);
            String head = new String(start, charset);
            if (start.length < 4096 && head.isBlank()) {
                return;
            }
            if (Syntax.isHtml(head)) {
                throw document.error(0, "this is an HTML page, not RDF. A download may have saved an error page");
            }
            Syntax syntax = options.syntax == null ? Syntax.detect(document.name, head) : options.syntax;
            if (syntax == Syntax.NTRIPLES || syntax == Syntax.NQUADS) {
                new LineParser(document, syntax == Syntax.NQUADS)
                        .parse(
                                charset.equals(UTF_8)
                                        ? in
                                        : ReaderInputStream.builder()
                                                .setReader(new Text(in, charset))
                                                .setCharset(UTF_8)
                                                .get());
            } else {
                boolean declares = syntax == Syntax.RDFXML
                        && marked.isEmpty()
                        && options.encoding == null
                        && DECLARED.matcher(head).lookingAt();
                new RioParser(document).parse(syntax, in, declares ? null : new Text(in, charset));
            }
        } catch (IOException e) {
            throw unreadable(document.name, e);
        }
    }

    private static byte[] peek(BufferedInputStream in, int length) throws IOException {
        in.mark(length);
        byte[] bytes = in.readNBytes(length);
        in.reset();
        return bytes;
    }
}
