package dev.thence.io.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import dev.thence.io.parse.Input;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.HexFormat;
import java.util.function.Consumer;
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
import org.jspecify.annotations.Nullable;

/** Takes the documents out of an input's compression and archives, which it tells by their first bytes. */
final class Unpacker {
    /** Reads one document. See {@link Input} for the parameters. */
    @FunctionalInterface
    interface Documents {
        void accept(String name, String base, BufferedInputStream in, boolean found);
    }

    static final int BUFFER = 1 << 16;

    private static final int TAR_BLOCK = 512;

    /** Compression and archives within one another, of which more than this are taken for an attack. */
    private static final int MAX_WRAPPERS = 4;

    private final Documents documents;
    private final Consumer<String> warnings;

    Unpacker(Documents documents, Consumer<String> warnings) {
        this.documents = documents;
        this.warnings = warnings;
    }

    void read(Input input) throws IOException {
        try (InputStream in = input.opener().open()) {
            unwrap(input.name(), input.base(), in, input.found(), 0);
        }
    }

    private void unwrap(String name, String base, InputStream source, boolean found, int depth) throws IOException {
        if (depth > MAX_WRAPPERS) {
            throw new InputException(name + ": it is compressed or archived more than " + MAX_WRAPPERS + " times over");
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
                documents.accept(name, base, in, found);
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
                warnings.accept(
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

    static byte[] peek(BufferedInputStream in, int length) throws IOException {
        in.mark(length);
        byte[] bytes = in.readNBytes(length);
        in.reset();
        return bytes;
    }
}
