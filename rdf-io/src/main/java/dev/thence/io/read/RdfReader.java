package dev.thence.io.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import dev.thence.io.binary.BinaryRdfParser;
import dev.thence.io.binary.ThriftParser;
import dev.thence.io.jsonld.JoinedJson;
import dev.thence.io.jsonld.JsonLdParser;
import dev.thence.io.parse.Document;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.QuadOutput;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.io.parse.Syntax;
import dev.thence.io.rdfxml.RdfXmlParser;
import dev.thence.io.turtle.LineParser;
import dev.thence.io.turtle.TurtleParser;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.input.ReaderInputStream;
import org.xml.sax.InputSource;

/** Reads inputs into batches of encoded quads. */
final class RdfReader {

    private static final int HEAD = 4096;

    private static final Pattern DECLARED = Pattern.compile("(?i)<\\?xml[^>]*encoding\\s*=\\s*['\"](?!utf-?(8|16))");

    private final ReadOptions options;
    private final QuadOutput output;

    RdfReader(ReadOptions options, QuadOutput output) {
        this.options = options;
        this.output = output;
    }

    void read(Input input) {
        ForeignFormats.adviceByName(input.name())
                .filter(advice -> options.syntax == null)
                .ifPresent(advice -> {
                    throw new InputException(input.name() + ": " + advice);
                });
        try {
            new Unpacker(
                            (name, base, in, found) -> parse(new Document(name, base, options, output), in, found),
                            options.warnings)
                    .read(input);
        } catch (IOException e) {
            throw StrictDecoder.unreadable(input.name(), e);
        }
    }

    private void parse(Document document, BufferedInputStream in, boolean found) {
        try {
            Optional<Syntax> binary = options.syntax == null
                    ? Syntax.detectBinary(document.name, Unpacker.peek(in, 8))
                    : Optional.of(options.syntax).filter(Syntax::isBinary);
            if (binary.isPresent()) {
                parse(document, binary.get(), in, UTF_8, false);
                return;
            }
            Optional<Charset> marked = StrictDecoder.detect(in);
            Charset charset = marked.orElse(options.encoding == null ? UTF_8 : options.encoding);
            byte[] start = Unpacker.peek(in, HEAD);
            String head = new String(start, charset).replace("\uFEFF", "");
            if (start.length < HEAD && head.isBlank()) {
                return;
            }
            Optional<String> foreign = ForeignFormats.advice(options.syntax == null ? document.name : "", head);
            if (foreign.isPresent()
                    && !(found
                            && foreign.get().contains("HTML")
                            && Syntax.extension(document.name).equals("xml"))) {
                throw document.error(0, foreign.get());
            }
            if (options.syntax == null
                    && ForeignFormats.isStray(document.name, new String(Unpacker.peek(in, Unpacker.BUFFER), charset))) {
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
            throw StrictDecoder.unreadable(document.name, e);
        }
    }

    private static void parse(
            Document document, Syntax syntax, InputStream in, Charset charset, boolean declaresEncoding)
            throws IOException {
        switch (syntax) {
            case NTRIPLES, NQUADS -> new LineParser(document, syntax == Syntax.NQUADS).parse(asUtf8(in, charset));
            case TURTLE, TRIG -> new TurtleParser(document, asUtf8(in, charset), syntax == Syntax.TRIG).parse();
            case JSONLD -> new JsonLdParser(document).parse(new JoinedJson(new StrictDecoder(in, charset)));
            case RDFXML ->
                new RdfXmlParser(document)
                        .parse(
                                declaresEncoding
                                        ? new InputSource(in)
                                        : new InputSource(new StrictDecoder(in, charset)));
            case BINARY -> BinaryRdfParser.parse(document, in);
            case THRIFT -> new ThriftParser(document, in).parse();
        }
    }

    private static InputStream asUtf8(InputStream in, Charset charset) throws IOException {
        return charset.equals(UTF_8)
                ? in
                : ReaderInputStream.builder()
                        .setReader(new StrictDecoder(in, charset))
                        .setCharset(UTF_8)
                        .get();
    }
}
