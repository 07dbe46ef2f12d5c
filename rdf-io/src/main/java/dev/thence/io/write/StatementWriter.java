package dev.thence.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.common.xml.XMLUtil;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.rio.binary.BinaryRDFWriter;

/** Streams statements in any RDF syntax, in a fixed heap, changing no term. */
public final class StatementWriter {
    private static final Pattern RESERVED_IN_XML = Pattern.compile(
            Pattern.quote(RDF.NAMESPACE) + "(RDF|Description|ID|about|parseType|resource|nodeID|datatype|li)");

    private StatementWriter() {}

    /** A syntax with no graphs drops the graphs' names. */
    public static void write(
            Iterator<? extends Statement> statements, Format format, Map<String, String> prefixes, OutputStream out)
            throws IOException {
        switch (format) {
            case NTRIPLES, NQUADS -> lines(statements, format == Format.NQUADS, out);
            case JSONLD -> jsonLd(statements, out);
            case RDFXML -> rdfXml(statements, out);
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

    private static void lines(Iterator<? extends Statement> statements, boolean graphs, OutputStream out)
            throws IOException {
        StringBuilder text = new StringBuilder();
        while (statements.hasNext()) {
            Statement quad = statements.next();
            TermFormatter.append(text, quad.getSubject()).append(' ');
            TermFormatter.append(text, quad.getPredicate()).append(' ');
            TermFormatter.append(text, quad.getObject()).append(' ');
            if (graphs && quad.getContext() != null) {
                TermFormatter.append(text, quad.getContext()).append(' ');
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

    /** RDF4J's writer copies an {@code rdf:XMLLiteral} into the document as markup. Here it stays text. */
    private static void rdfXml(Iterator<? extends Statement> statements, OutputStream out) throws IOException {
        StringBuilder text = new StringBuilder(
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF xmlns:rdf=\"" + RDF.NAMESPACE + "\">\n");
        while (statements.hasNext()) {
            Statement triple = statements.next();
            String predicate = triple.getPredicate().stringValue();
            int split = XMLUtil.findURISplitIndex(predicate);
            if (split <= 0 || RESERVED_IN_XML.matcher(predicate).matches()) {
                throw new InputException(
                        "RDF/XML has no way to write the predicate <" + predicate + ">; choose another format");
            }
            String element = "p:" + predicate.substring(split);
            text.append("<rdf:Description")
                    .append(reference("rdf:about", triple.getSubject()))
                    .append("><")
                    .append(element)
                    .append(attribute("xmlns:p", predicate.substring(0, split)));
            if (triple.getObject() instanceof Literal literal) {
                text.append(
                        literal.getCoreDatatype() == CoreDatatype.XSD.STRING
                                ? ""
                                : literal.getLanguage()
                                        .map(tag -> attribute("xml:lang", tag))
                                        .orElseGet(() -> reference("rdf:datatype", literal.getDatatype())));
                text.append('>')
                        .append(XMLUtil.escapeCharacterData(
                                checkFitForXml(literal).stringValue()))
                        .append("</")
                        .append(element)
                        .append('>');
            } else {
                text.append(reference("rdf:resource", triple.getObject())).append("/>");
            }
            drain(text.append("</rdf:Description>\n"), out, false);
        }
        drain(text.append("</rdf:RDF>\n"), out, true);
    }

    private static String reference(String name, Value node) {
        return node instanceof BNode blank
                ? attribute("rdf:nodeID", TermFormatter.label(blank))
                : attribute(name, checkFitForXml(node).stringValue());
    }

    private static String attribute(String name, String value) {
        return " " + name + "=\"" + XMLUtil.escapeDoubleQuotedAttValue(value) + "\"";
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
                Json.qualify(json, quad.getObject(), "@language", "@type");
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

    private static void startNode(JsonGenerator json, Resource node) throws IOException {
        json.writeStartObject();
        json.writeStringField("@id", node.isBNode() ? TermFormatter.full(node) : node.stringValue());
    }
}
