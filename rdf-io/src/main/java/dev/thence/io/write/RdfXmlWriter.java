package dev.thence.io.write;

import dev.thence.InputException;
import dev.thence.io.rdfxml.RdfXmlParser;
import dev.thence.term.Rdf12;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.common.xml.XMLUtil;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/** Streams RDF/XML. RDF4J's writer copies an {@code rdf:XMLLiteral} into the document as markup. Here it stays text. */
final class RdfXmlWriter {
    private static final Pattern RESERVED = Pattern.compile(
            Pattern.quote(RDF.NAMESPACE) + "(RDF|Description|ID|about|parseType|resource|nodeID|datatype|li)");

    /** It stands on each element that needs RDF 1.2, so that a document with none is RDF 1.1. */
    private static final String VERSION = " rdf:version=\"1.2\"";

    private final StringBuilder text = new StringBuilder();

    private RdfXmlWriter() {}

    static void write(Iterator<? extends Statement> statements, OutputStream out) throws IOException {
        RdfXmlWriter writer = new RdfXmlWriter();
        StringBuilder text = writer.text;
        text.append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF xmlns:rdf=\"" + RDF.NAMESPACE + "\">\n");
        while (statements.hasNext()) {
            Statement triple = statements.next();
            writer.description(triple.getSubject(), triple.getPredicate().stringValue(), triple.getObject());
            StatementWriter.drain(text.append('\n'), out, false);
        }
        StatementWriter.drain(text.append("</rdf:RDF>\n"), out, true);
    }

    private void description(Resource subject, String predicate, Value object) {
        int split = XMLUtil.findURISplitIndex(predicate);
        if (split <= 0 || RESERVED.matcher(predicate).matches()) {
            throw new InputException(
                    "RDF/XML has no way to write the predicate <" + predicate + ">; choose another format");
        }
        String element = "p:" + predicate.substring(split);
        text.append("<rdf:Description");
        reference("rdf:about", subject);
        text.append("><").append(element);
        attribute("xmlns:p", predicate.substring(0, split));
        if (object instanceof Literal literal) {
            qualify(literal);
            text.append('>')
                    .append(XMLUtil.escapeCharacterData(
                            StatementWriter.checkFitForXml(literal).stringValue()));
            text.append("</").append(element).append('>');
        } else if (object instanceof Triple inner) {
            text.append(VERSION + " rdf:parseType=\"Triple\">");
            description(inner.getSubject(), inner.getPredicate().stringValue(), inner.getObject());
            text.append("</").append(element).append('>');
        } else {
            reference("rdf:resource", object);
            text.append("/>");
        }
        text.append("</rdf:Description>");
    }

    private void qualify(Literal literal) {
        if (literal.getLanguage().isPresent()) {
            attribute("xml:lang", Rdf12.language(literal));
        } else if (literal.getCoreDatatype() != CoreDatatype.XSD.STRING) {
            reference("rdf:datatype", literal.getDatatype());
        }
        if (!Rdf12.direction(literal).isEmpty()) {
            text.append(VERSION);
            attribute("xmlns:its", RdfXmlParser.ITS);
            attribute("its:version", "2.0");
            attribute("its:dir", Rdf12.direction(literal));
        }
    }

    private void reference(String name, Value node) {
        if (node instanceof BNode blank) {
            attribute("rdf:nodeID", TermFormatter.label(blank));
        } else {
            attribute(name, StatementWriter.checkFitForXml(node).stringValue());
        }
    }

    private void attribute(String name, String value) {
        text.append(' ')
                .append(name)
                .append("=\"")
                .append(XMLUtil.escapeDoubleQuotedAttValue(value))
                .append('"');
    }
}
