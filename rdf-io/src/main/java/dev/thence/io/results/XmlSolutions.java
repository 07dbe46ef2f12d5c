package dev.thence.io.results;

import dev.thence.io.rdfxml.RdfXmlParser;
import dev.thence.io.write.StatementWriter;
import dev.thence.term.Rdf12;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import org.eclipse.rdf4j.common.xml.XMLUtil;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.query.BindingSet;

/** Writes solutions in SPARQL's XML format. RDF4J's writer knows neither RDF 1.2's triple terms nor base directions. */
final class XmlSolutions {
    private XmlSolutions() {}

    static void write(List<String> names, Iterator<? extends BindingSet> solutions, OutputStream out)
            throws IOException {
        StringBuilder text = new StringBuilder(
                "<?xml version='1.0' encoding='UTF-8'?>\n<sparql xmlns='http://www.w3.org/2005/sparql-results#'>\n\t<head>\n");
        names.forEach(
                name -> attribute(text.append("\t\t<variable"), "name", name).append("/>\n"));
        text.append("\t</head>\n\t<results>\n");
        while (solutions.hasNext()) {
            BindingSet solution = solutions.next();
            text.append("\t\t<result>\n");
            for (String name : names) {
                Value term = solution.getValue(name);
                if (term != null) {
                    attribute(text.append("\t\t\t<binding"), "name", name).append(">\n\t\t\t\t");
                    term(text, term).append("\n\t\t\t</binding>\n");
                }
            }
            StatementWriter.drain(text.append("\t\t</result>\n"), out, false);
        }
        StatementWriter.drain(text.append("\t</results>\n</sparql>\n"), out, true);
    }

    private static StringBuilder term(StringBuilder out, Value term) {
        if (term instanceof Triple triple) {
            term(out.append("<triple><subject>"), triple.getSubject());
            term(out.append("</subject><predicate>"), triple.getPredicate());
            return term(out.append("</predicate><object>"), triple.getObject()).append("</object></triple>");
        }
        String element = term.isIRI() ? "uri" : term.isBNode() ? "bnode" : "literal";
        out.append('<').append(element);
        if (term instanceof Literal literal) {
            qualify(out, literal);
        }
        return out.append('>')
                .append(XMLUtil.escapeCharacterData(
                        StatementWriter.checkFitForXml(term).stringValue()))
                .append("</")
                .append(element)
                .append('>');
    }

    private static void qualify(StringBuilder out, Literal literal) {
        if (literal.getLanguage().isPresent()) {
            attribute(out, "xml:lang", Rdf12.language(literal));
        } else if (literal.getCoreDatatype() != CoreDatatype.XSD.STRING) {
            attribute(out, "datatype", literal.getDatatype().stringValue());
        }
        if (!Rdf12.direction(literal).isEmpty()) {
            attribute(out, "xmlns:its", RdfXmlParser.ITS);
            attribute(out, "its:version", "2.0");
            attribute(out, "its:dir", Rdf12.direction(literal));
        }
    }

    private static StringBuilder attribute(StringBuilder out, String name, String value) {
        return out.append(' ')
                .append(name)
                .append("='")
                .append(XMLUtil.escapeSingleQuotedAttValue(value))
                .append('\'');
    }
}
