package dev.thence.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.rio.binary.BinaryRDFWriter;

/** Streams statements in any RDF syntax, in a fixed heap, changing no term. */
public final class StatementWriter {

    private StatementWriter() {}

    /** A syntax with no graphs drops the graphs' names. */
    public static void write(
            Iterator<? extends Statement> statements, Format format, Map<String, String> prefixes, OutputStream out)
            throws IOException {
        switch (format) {
            case NTRIPLES, NQUADS -> lines(statements, format == Format.NQUADS, TermFormatter::append, out);
            case CANONICAL -> lines(statements, true, TermFormatter::appendCanonical, out);
            case JSONLD -> jsonLd(statements, out);
            case COMPACT -> new CompactJsonLd(prefixes, Json.generator(out)).write(statements);
            case RDFXML -> RdfXmlWriter.write(statements, out);
            case BRF -> binary(statements, prefixes, out);
            case TRDF -> new ThriftWriter(out).statements(statements, prefixes);
            case TURTLE, TRIG -> turtle(statements, format == Format.TRIG, prefixes, out);
            default ->
                throw new InputException(
                        "triples cannot be written as " + format + ": use one of " + Format.OF_TRIPLES);
        }
    }

    private static void binary(
            Iterator<? extends Statement> statements, Map<String, String> prefixes, OutputStream out) {
        BinaryRDFWriter writer = new BinaryRDFWriter(out);
        writer.startRDF();
        prefixes.forEach(writer::handleNamespace);
        statements.forEachRemaining(writer::handleStatement);
        writer.endRDF();
    }

    /** Passes text on once there is enough of it, or at the end. */
    public static void drain(StringBuilder text, OutputStream out, boolean last) throws IOException {
        if (last || text.length() > 1 << 13) {
            out.write(text.toString().getBytes(UTF_8));
            text.setLength(0);
        }
    }

    private static void lines(
            Iterator<? extends Statement> statements,
            boolean graphs,
            BiFunction<StringBuilder, Value, StringBuilder> term,
            OutputStream out)
            throws IOException {
        StringBuilder text = new StringBuilder();
        while (statements.hasNext()) {
            Statement quad = statements.next();
            term.apply(text, quad.getSubject()).append(' ');
            term.apply(text, quad.getPredicate()).append(' ');
            term.apply(text, quad.getObject()).append(' ');
            if (graphs && quad.getContext() != null) {
                term.apply(text, quad.getContext()).append(' ');
            }
            drain(text.append(".\n"), out, false);
        }
        drain(text, out, true);
    }

    private static void turtle(
            Iterator<? extends Statement> statements, boolean graphs, Map<String, String> prefixes, OutputStream out)
            throws IOException {
        TermFormatter notation = new TermFormatter(prefixes);
        StringBuilder text = new StringBuilder(notation.declarations());
        Statement previous = null;
        Resource open = null;
        while (statements.hasNext()) {
            Statement quad = statements.next();
            Resource graph = graphs ? quad.getContext() : null;
            boolean sameGraph = Objects.equals(graph, open);
            if (previous != null && sameGraph && previous.getSubject().equals(quad.getSubject())) {
                text.append(" ;\n    ");
            } else {
                text.append(previous == null ? "" : " .\n")
                        .append(sameGraph || open == null ? "\n" : "}\n\n")
                        .append(sameGraph || graph == null ? "" : notation.brief(graph) + " {\n");
                text.append(notation.brief(quad.getSubject())).append(' ');
            }
            text.append(quad.getPredicate().equals(RDF.TYPE) ? "a" : notation.brief(quad.getPredicate()))
                    .append(' ')
                    .append(notation.brief(quad.getObject()));
            drain(text, out, false);
            previous = quad;
            open = graph;
        }
        drain(text.append(previous == null ? "" : " .\n").append(open == null ? "" : "}\n"), out, true);
    }

    public static Value checkFitForXml(Value term) {
        if (term.stringValue().chars().anyMatch(c -> (c < ' ' && c != '\t' && c != '\n' && c != '\r') || c >= 0xFFFE)) {
            throw new InputException(
                    "a term in the answer has a control character, which XML cannot hold; choose another format");
        }
        return term;
    }

    /** Expanded JSON-LD with a node object for each statement. RDF4J's writer would hold all of them in the heap. */
    private static void jsonLd(Iterator<? extends Statement> statements, OutputStream out) throws IOException {
        JsonGenerator json = Json.generator(out);
        json.writeStartArray();
        while (statements.hasNext()) {
            Statement quad = statements.next();
            checkFitForJsonLd(quad.getObject());
            if (quad.getContext() != null) {
                startNode(json, quad.getContext());
                json.writeArrayFieldStart("@graph");
            }
            startNode(json, quad.getSubject());
            json.writeArrayFieldStart(quad.getPredicate().stringValue());
            if (quad.getObject() instanceof Resource node) {
                startNode(json, node);
            } else {
                json.writeStartObject();
                json.writeStringField("@value", quad.getObject().stringValue());
                Json.qualify(json, quad.getObject(), "@language", "@direction", "@type");
            }
            json.writeEndObject();
            for (int levels = quad.getContext() == null ? 1 : 2; levels > 0; levels--) {
                json.writeEndArray();
                json.writeEndObject();
            }
            json.writeRaw('\n');
        }
        json.writeEndArray();
        json.writeRaw('\n');
        json.close();
    }

    static void checkFitForJsonLd(Value term) {
        if (term.isTriple()) {
            throw new InputException("JSON-LD has no way to write a triple term, such as " + TermFormatter.full(term)
                    + "; choose another format");
        }
    }

    private static void startNode(JsonGenerator json, Resource node) throws IOException {
        json.writeStartObject();
        json.writeStringField("@id", node.isBNode() ? TermFormatter.full(node) : node.stringValue());
    }
}
