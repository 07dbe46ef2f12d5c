package dev.thence.io.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.io.write.Format;
import dev.thence.io.write.StatementWriter;
import dev.thence.io.write.TermFormatter;
import dev.thence.io.write.ThriftWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.resultio.binary.BinaryQueryResultWriter;
import org.eclipse.rdf4j.query.resultio.sparqlxml.SPARQLResultsXMLWriter;

/**
 * Writes the answers of SELECT and ASK. Nothing is closed off after a failure, so a part never passes for the whole.
 */
public final class SolutionWriter {

    private SolutionWriter() {}

    public static void write(boolean answer, Format format, OutputStream out) throws IOException {
        switch (format) {
            case XML -> new SPARQLResultsXMLWriter(out).handleBoolean(answer);
            case JSON -> out.write(("{\"head\":{},\"boolean\":" + answer + "}\n").getBytes(UTF_8));
            case BOOLEAN -> out.write(Boolean.toString(answer).getBytes(UTF_8));
            default -> out.write((answer + (format == Format.CSV ? "\r\n" : "\n")).getBytes(UTF_8));
        }
    }

    public static void write(
            List<String> names,
            Iterator<? extends BindingSet> solutions,
            Format format,
            Map<String, String> prefixes,
            OutputStream out)
            throws IOException {
        switch (format) {
            case JSON -> JsonSolutions.write(names, solutions, out);
            case XML -> XmlSolutions.write(names, solutions, out);
            case CSV -> delimited(names, solutions, out, true);
            case TSV -> delimited(names, solutions, out, false);
            case BRT -> binary(names, solutions, out);
            case SRT -> new ThriftWriter(out).solutions(names, solutions);
            default -> new TableWriter(names, new TermFormatter(prefixes)).write(solutions, out);
        }
    }

    private static void delimited(
            List<String> names, Iterator<? extends BindingSet> solutions, OutputStream out, boolean csv)
            throws IOException {
        String separator = csv ? "," : "\t";
        String end = csv ? "\r\n" : "\n";
        StringBuilder text = new StringBuilder(
                names.stream().map(name -> csv ? name : "?" + name).collect(Collectors.joining(separator, "", end)));
        while (solutions.hasNext()) {
            BindingSet solution = solutions.next();
            for (int i = 0; i < names.size(); i++) {
                Value term = solution.getValue(names.get(i));
                text.append(i == 0 ? "" : separator);
                if (term != null && csv) {
                    text.append(csvField(term));
                } else if (term != null) {
                    tsvField(text, term);
                }
            }
            StatementWriter.drain(text.append(end), out, false);
        }
        StatementWriter.drain(text, out, true);
    }

    private static StringBuilder tsvField(StringBuilder out, Value term) {
        if (term instanceof Literal literal && TermFormatter.isBare(literal)) {
            return out.append(literal.getLabel());
        }
        // Jena cannot read a bare truth value in a triple term.
        return term instanceof Triple triple
                ? TermFormatter.append(
                        out,
                        triple,
                        (text, part) -> part instanceof Literal inner
                                        && inner.getDatatype().equals(XSD.BOOLEAN)
                                ? TermFormatter.append(text, part)
                                : tsvField(text, part))
                : TermFormatter.append(out, term);
    }

    /** Inside a triple term, a literal is in quotes, as it could otherwise not be told from the other parts. */
    private static String csvText(Value term) {
        return term instanceof Triple triple
                ? TermFormatter.append(
                                new StringBuilder(),
                                triple,
                                (out, part) -> out.append(
                                        part.isLiteral()
                                                ? '"' + part.stringValue().replace("\"", "\"\"") + '"'
                                                : csvText(part)))
                        .toString()
                : term.isBNode() ? TermFormatter.full(term) : term.stringValue();
    }

    private static String csvField(Value term) {
        String text = csvText(term);
        boolean plain =
                text.indexOf('"') < 0 && text.indexOf(',') < 0 && text.indexOf('\n') < 0 && text.indexOf('\r') < 0;
        return plain && !text.isEmpty() ? text : '"' + text.replace("\"", "\"\"") + '"';
    }

    private static void binary(List<String> names, Iterator<? extends BindingSet> solutions, OutputStream out) {
        BinaryQueryResultWriter writer = new BinaryQueryResultWriter(out);
        writer.startQueryResult(names);
        solutions.forEachRemaining(writer::handleSolution);
        writer.endQueryResult();
    }
}
