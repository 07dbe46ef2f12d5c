package dev.thence.http.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.io.parse.Syntax;
import dev.thence.io.read.Loader;
import dev.thence.io.write.Format;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.transfer.StoreLoader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.MultiPart;
import org.eclipse.jetty.io.Content;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/**
 * A request's RDF documents, streamed to temporary files. They are loaded only once they are all here, so that a slow
 * client never holds up other writers.
 */
public final class Upload implements AutoCloseable {
    private static final int MAX_PARTS = 10_000;

    /**
     * A document, with the syntax that its media type names. The files of a form are taken as those of a folder are.
     */
    private record Part(String name, Path file, @Nullable Syntax syntax, boolean ofForm) {
        List<Input> input(String base) {
            return List.of(new Input(name, base, Input.of(file).opener(), ofForm));
        }
    }

    private final Store store;
    private final List<Part> parts = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();
    private final ListMultimap<String, Part> byField = ArrayListMultimap.create();
    private @Nullable Path graphField;

    public Upload(Store store) {
        this.store = store;
    }

    public void receive(Exchange exchange, long maxBytes) throws IOException {
        String type = exchange.header("Content-Type");
        boolean multipart = Exchange.mediaType(type).equals("multipart/form-data");
        Optional<Syntax> syntax = Syntax.ofMediaType(type);
        if (!multipart
                && syntax.isEmpty()
                && !Exchange.mediaType(type).matches("|text/plain|application/(octet-stream|gzip|zip)")) {
            throw new HttpException(
                    415,
                    "the Content-Type must be multipart/form-data or one of "
                            + Format.OF_TRIPLES.stream()
                                    .map(format -> format.mediaTypes().get(0))
                                    .collect(Collectors.joining(", ")));
        }
        exchange.saveBody(maxBytes, "--max-upload-size", this::newFile);
        Path body = files.get(0);
        if (multipart) {
            split(body, MultiPart.extractBoundary(type));
        } else {
            parts.add(new Part("the upload", body, syntax.orElse(null), false));
        }
    }

    private Path newFile() {
        files.add(store.newTemporary());
        return files.get(files.size() - 1);
    }

    private void split(Path body, @Nullable String boundary) throws IOException {
        if (boundary == null) {
            throw new HttpException(400, "the multipart Content-Type has no boundary");
        }
        try (Splitter splitter = new Splitter();
                InputStream in = new FileInputStream(body.toFile())) {
            MultiPart.Parser parser = new MultiPart.Parser(boundary, splitter);
            parser.setMaxParts(MAX_PARTS);
            for (boolean last = false; !last && splitter.failure == null; ) {
                byte[] bytes = in.readNBytes(1 << 16);
                last = bytes.length == 0;
                parser.parse(Content.Chunk.from(ByteBuffer.wrap(bytes), last));
            }
            if (splitter.failure instanceof UncheckedIOException e) {
                throw e;
            }
            if (splitter.failure != null) {
                throw new HttpException(400, "the multipart body is malformed: " + splitter.failure.getMessage());
            }
        }
    }

    /** Jetty's parser swallows what a listener throws, so a failure is kept for the caller to see. */
    private final class Splitter extends MultiPart.AbstractPartsListener implements AutoCloseable {
        private @Nullable Throwable failure;
        private @Nullable FileChannel out;

        @Override
        public void onPartContent(Content.Chunk chunk) {
            try {
                out = out == null
                        ? FileChannel.open(newFile(), StandardOpenOption.CREATE, StandardOpenOption.WRITE)
                        : out;
                for (ByteBuffer bytes = chunk.getByteBuffer().slice(); bytes.hasRemaining(); ) {
                    out.write(bytes);
                }
            } catch (IOException e) {
                failure = new UncheckedIOException(e);
            }
        }

        @Override
        public void onPart(@Nullable String field, @Nullable String fileName, HttpFields headers) {
            if (out != null && fileName == null && "graph".equals(field)) {
                failure = graphField == null ? failure : new IllegalArgumentException("it has two fields named graph");
                graphField = files.get(files.size() - 1);
            } else if (out != null) {
                parts.add(new Part(
                        fileName == null ? "part " + (parts.size() + 1) : fileName,
                        files.get(files.size() - 1),
                        Syntax.ofMediaType(String.valueOf(headers.get("Content-Type")))
                                .orElse(null),
                        true));
                byField.put(String.valueOf(field), parts.get(parts.size() - 1));
            }
            close();
        }

        @Override
        public void onFailure(Throwable cause) {
            failure = cause;
        }

        @Override
        public void close() {
            FileChannel done = out;
            out = null;
            try {
                IOUtils.close(done);
            } catch (IOException e) {
                failure = new UncheckedIOException(e);
            }
        }
    }

    /** The one part of the form that has a name. */
    public Optional<Input> field(String name) {
        if (byField.get(name).size() > 1) {
            throw new HttpException(400, "the form has more than one part named " + name);
        }
        return byField.get(name).stream().findFirst().map(part -> part.input("").get(0));
    }

    /** The same as text, which is refused if it is over a size. */
    public Optional<String> text(String name, long maxBytes) {
        if (byField.get(name).stream().anyMatch(part -> part.file.toFile().length() > maxBytes)) {
            throw new HttpException(
                    413,
                    "the " + name + " is longer than the limit of " + maxBytes
                            + " bytes, which --max-request-size sets");
        }
        return field(name).map(part -> StrictDecoder.read(part, null));
    }

    /** What the form's field {@code graph} says, as in Fuseki. */
    public Optional<String> graph() throws IOException {
        if (graphField == null) {
            return Optional.empty();
        }
        if (Files.size(graphField) > Limits.HEADER_BYTES) {
            throw new HttpException(400, "the form's field graph takes an IRI. Send data as a file");
        }
        return Optional.of(new String(Files.readAllBytes(graphField), UTF_8).strip())
                .filter(name -> !name.isEmpty());
    }

    /** Whether a document is in a syntax that can name graphs, or may be. */
    public boolean mayNameGraphs() {
        return parts.stream()
                .anyMatch(part -> part.syntax == null || part.syntax.format().supportsContexts());
    }

    public void load(Transaction transaction, ReadOptions options, String base) {
        parts.forEach(part -> StoreLoader.load(transaction, part.input(base), options.syntax(part.syntax)));
    }

    /** Hands over the statements, and gives the prefixes that were declared. */
    public Map<String, String> read(ReadOptions options, String base, Consumer<Statement> out) {
        Map<String, String> prefixes = new HashMap<>();
        for (Part part : parts) {
            Loader.read(part.input(base), options.syntax(part.syntax).temporaries(store::newTemporary), out)
                    .namespaces()
                    .forEach(prefixes::putIfAbsent);
        }
        return prefixes;
    }

    @Override
    public void close() {
        files.forEach(StoreDirectory::discard);
    }
}
