package dev.thence.io.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import dev.thence.term.TermList;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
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
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import org.xml.sax.InputSource;

/** Reads inputs into batches of encoded quads. */
final class RdfReader {
    private static final int BUFFER = 1 << 16;
    private static final int HEAD = 4096;
    private static final int TAR_BLOCK = 512;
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
            unwrap(input.name(), input.base(), in, input.found(), 0);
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

    private void unwrap(String name, String base, InputStream source, boolean found, int depth) throws IOException {
        if (depth > MOST_WRAPPERS) {
            throw new InputException(
                    name + ": it is compressed or archived more than " + MOST_WRAPPERS + " times over");
        }
        BufferedInputStream in = new BufferedInputStream(CloseShieldInputStream.wrap(source), BUFFER);
        String magic = HexFormat.of().formatHex(peek(in, 6));
        if (magic.startsWith("504b0304") || magic.startsWith("504b0506")) {
            try (ZipArchiveInputStream zip = new ZipArchiveInputStream(in, "UTF-8", true, true)) {
                unpack(name, base, zip, depth);
            }
            return;
        }
        byte[] header = peek(in, TAR_BLOCK);
        if (TarArchiveInputStream.matches(header, header.length)) {
            untar(name, base, in, depth);
            return;
        }
        try (InputStream inner = decompressed(magic, in)) {
            if (inner == null) {
                parse(new Document(name, base, options, this), in, found);
            } else {
                unwrap(name, base, inner, found, depth + 1);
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

    /** A tar ends in blocks of zeros, and only their absence shows that it was cut between two files. */
    private void untar(String name, String base, InputStream in, int depth) throws IOException {
        BoundedInputStream counted =
                BoundedInputStream.builder().setInputStream(in).get();
        long[] end = {0};
        try (TarArchiveInputStream tar = new TarArchiveInputStream(counted, "UTF-8") {
            @Override
            public TarArchiveEntry getNextEntry() throws IOException {
                TarArchiveEntry entry = super.getNextEntry();
                end[0] = entry == null
                        ? end[0]
                        : counted.getCount() + (entry.getSize() + TAR_BLOCK - 1) / TAR_BLOCK * TAR_BLOCK;
                return entry;
            }
        }) {
            unpack(name, base, tar, depth);
            counted.transferTo(OutputStream.nullOutputStream());
            if (counted.getCount() < end[0] + TAR_BLOCK) {
                throw new EOFException();
            }
        }
    }

    private void unpack(String name, String base, ArchiveInputStream<?> archive, int depth) throws IOException {
        int read = 0;
        for (ArchiveEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
            String inside = entry.getName().replaceFirst("^(\\./)+", "");
            if (entry.isDirectory() || Input.isHidden(inside)) {
                continue;
            }
            boolean link = entry instanceof TarArchiveEntry tar && (tar.isSymbolicLink() || tar.isLink());
            if (link || !Input.isData(inside)) {
                options.warnings.accept(
                        name + ": left out " + inside + (link ? ", which is a link" : ", which has no RDF extension"));
                continue;
            }
            CheckedInputStream checked = new CheckedInputStream(archive, new CRC32());
            String path = URLEncoder.encode(inside, UTF_8).replace("+", "%20").replace("%2F", "/");
            unwrap(name + "/" + inside, base + "/" + path, checked, true, depth + 1);
            if (entry instanceof ZipArchiveEntry zipped
                    && zipped.getCrc() >= 0
                    && checked.read() < 0
                    && zipped.getCrc() != checked.getChecksum().getValue()) {
                throw new IOException(inside + " fails its checksum");
            }
            read++;
        }
        if (read == 0) {
            throw new InputException(name + ": no file in this archive has an RDF extension");
        }
    }

    private void parse(Document document, BufferedInputStream in, boolean found) {
        try {
            Optional<Syntax> binary = options.syntax == null
                    ? Syntax.detectBinary(document.name, peek(in, 8))
                    : Optional.of(options.syntax).filter(Syntax::isBinary);
            if (binary.isPresent()) {
                parse(document, binary.get(), in, UTF_8, false);
                return;
            }
            Optional<Charset> marked = Text.detect(in);
            Charset charset = marked.orElse(options.encoding == null ? UTF_8 : options.encoding);
            byte[] start = peek(in, HEAD);
            String head = new String(start, charset);
            if (start.length < HEAD && head.isBlank()) {
                return;
            }
            Optional<String> foreign = ForeignFormats.advice(document.name, head);
            if (foreign.isPresent()
                    && !(found
                            && foreign.get().contains("HTML")
                            && Syntax.extension(document.name).equals("xml"))) {
                throw document.error(0, foreign.get());
            }
            if (options.syntax == null
                    && ForeignFormats.isStray(document.name, new String(peek(in, BUFFER), charset))) {
                options.warnings.accept(
                        document.name + (found ? ": passed over, as it" : ": it") + " shows no sign of being RDF");
                if (found) {
                    return;
                }
            }
            Syntax syntax = options.syntax == null ? Syntax.detect(document.name, head) : options.syntax;
            boolean declares = marked.isEmpty()
                    && options.encoding == null
                    && DECLARED.matcher(head).lookingAt();
            parse(document, syntax, in, charset, declares);
        } catch (IOException e) {
            throw unreadable(document.name, e);
        }
    }

    private static void parse(
            Document document, Syntax syntax, InputStream in, Charset charset, boolean declaresEncoding)
            throws IOException {
        switch (syntax) {
            case NTRIPLES, NQUADS -> new LineParser(document, syntax == Syntax.NQUADS).parse(asUtf8(in, charset));
            case TURTLE, TRIG -> new TurtleParser(document, asUtf8(in, charset), syntax == Syntax.TRIG).parse();
            case JSONLD -> new JsonLdParser(document).parse(new Text(in, charset));
            case RDFXML ->
                new RdfXmlParser(document)
                        .parse(declaresEncoding ? new InputSource(in) : new InputSource(new Text(in, charset)));
            case BINARY -> BinaryRdfParser.parse(document, in);
            case THRIFT -> new ThriftParser(document, in).parse();
        }
    }

    private static InputStream asUtf8(InputStream in, Charset charset) throws IOException {
        return charset.equals(UTF_8)
                ? in
                : ReaderInputStream.builder()
                        .setReader(new Text(in, charset))
                        .setCharset(UTF_8)
                        .get();
    }

    private static byte[] peek(BufferedInputStream in, int length) throws IOException {
        in.mark(length);
        byte[] bytes = in.readNBytes(length);
        in.reset();
        return bytes;
    }
}
