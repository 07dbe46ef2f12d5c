package dev.thence.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.CharStreams;
import dev.thence.InputException;
import dev.thence.term.TermList;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import no.hasmac.jsonld.JsonLdError;
import no.hasmac.jsonld.JsonLdErrorCode;
import no.hasmac.jsonld.document.JsonDocument;
import no.hasmac.jsonld.loader.DocumentLoader;
import org.eclipse.rdf4j.common.net.ParsedIRI;
import org.eclipse.rdf4j.common.xml.XMLUtil;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.RDFParser;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.AbstractRDFHandler;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.eclipse.rdf4j.rio.helpers.XMLParserSettings;
import org.eclipse.rdf4j.rio.jsonld.JSONLDSettings;
import org.eclipse.rdf4j.rio.rdfxml.RDFXMLParser;
import org.jspecify.annotations.Nullable;

/** Reads the nested syntaxes with RDF4J's parsers, set to change no term and to fetch nothing on their own. */
final class RioParser extends AbstractRDFHandler {
    private final Document document;
    private long line;

    RioParser(Document document) {
        this.document = document;
    }

    /** The text is null for XML that declares a legacy encoding. */
    void parse(Syntax syntax, InputStream bytes, @Nullable Reader text) throws IOException {
        RDFParser parser = syntax == Syntax.TURTLE || syntax == Syntax.TRIG
                ? new StrictTurtle(document, syntax == Syntax.TRIG)
                : syntax == Syntax.RDFXML ? new XmlParser() : Rio.createParser(syntax.format());
        // Terms are checked here, where a bad one can be skipped with its statement.
        parser.set(BasicParserSettings.VERIFY_URI_SYNTAX, false)
                .set(BasicParserSettings.VERIFY_LANGUAGE_TAGS, false)
                .set(BasicParserSettings.PROCESS_ENCODED_RDF_STAR, false)
                .set(BasicParserSettings.NAMESPACES, Set.of())
                // Otherwise a JSON-LD value that is not well formed is dropped, and the load succeeds.
                .set(JSONLDSettings.EXCEPTION_ON_WARNING, true)
                .set(JSONLDSettings.DOCUMENT_LOADER, contextLoader())
                .setParseLocationListener((number, column) -> line = number)
                .setRDFHandler(this);
        try {
            if (text == null) {
                parser.parse(bytes, document.base);
            } else {
                parser.parse(syntax == Syntax.JSONLD ? shallow(text) : text, document.base);
            }
        } catch (RDFParseException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw explained(e);
        } catch (StackOverflowError e) {
            throw document.error(line, Terms.TOO_DEEP);
        }
    }

    /** RDF4J normalises the base of RDF/XML alone, so that one relative IRI would name two things in two syntaxes. */
    private final class XmlParser extends RDFXMLParser {
        private final String normalised =
                ParsedIRI.create(document.base).normalize().toString();

        XmlParser() {
            set(XMLParserSettings.CUSTOM_XML_READER, new GuardedXml());
        }

        @Override
        protected Resource createNode(String label) {
            if (!XMLUtil.isNCName(label)) {
                reportFatalError("'" + label + "' is not a valid rdf:nodeID");
            }
            return document.blankNode(label);
        }

        @Override
        protected Resource createNode() {
            return document.blankNode(null);
        }

        @Override
        protected void setBaseURI(String base) {
            super.setBaseURI(base.equals(normalised) ? document.base : base);
        }
    }

    private InputException explained(RuntimeException failure) throws IOException {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof InputException)) {
            cause = cause.getCause();
        }
        if (cause instanceof Text.EncodingException encoding) {
            throw encoding;
        }

        return document.error(
                line(failure),
                String.valueOf(cause.getMessage()).replaceFirst("\\s*\\[line -?\\d+(, column -?\\d+)?]$", ""));
    }

    private long line(RuntimeException failure) {
        return failure instanceof RDFParseException located && located.getLineNumber() > 0
                ? located.getLineNumber()
                : line;
    }

    /** The JSON-LD library has no limit of its own on depth. It reads a document whole, so this may too. */
    private Reader shallow(Reader json) throws IOException {
        String text = CharStreams.toString(json);
        boolean quoted = false;
        for (int at = 0, depth = 0; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
            char c = text.charAt(at);
            quoted ^= c == '"';
            depth += quoted ? 0 : c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
            if (depth > 2 * Terms.MOST_DEPTH + 4) {
                throw document.error(0, Terms.TOO_DEEP);
            }
        }
        return new StringReader(text);
    }

    private DocumentLoader contextLoader() {
        return (url, options) -> {
            try {
                JsonDocument context = JsonDocument.of(new ByteArrayInputStream(document.options.contexts.apply(url)));
                context.setDocumentUrl(url);
                return context;
            } catch (InputException e) {
                throw new JsonLdError(JsonLdErrorCode.LOADING_DOCUMENT_FAILED, e);
            }
        };
    }

    @Override
    public void handleNamespace(String prefix, String name) {
        document.reader.declare(prefix, name);
    }

    @Override
    public void handleStatement(Statement quad) {
        Value[] terms = {
            quad.getSubject(),
            quad.getPredicate(),
            quad.getObject(),
            quad.getContext() == null ? document.options.graph : quad.getContext()
        };
        String fault = document.graphFault(quad.getContext());
        for (int i = 0; i < terms.length && fault == null; i++) {
            fault = Terms.fault(terms[i]);
        }
        if (fault != null) {
            document.reject(
                    line,
                    fault,
                    Arrays.stream(terms)
                            .filter(Objects::nonNull)
                            .map(RioParser::written)
                            .collect(Collectors.joining(" ", "", " ."))
                            .getBytes(UTF_8));
            return;
        }
        TermList batch = document.reader.batch();
        for (Value term : terms) {
            batch.add(term);
        }
    }

    private static String written(Value term) {
        return term.isIRI() ? "<" + term + ">" : NTriplesUtil.toNTriplesString(term);
    }
}
