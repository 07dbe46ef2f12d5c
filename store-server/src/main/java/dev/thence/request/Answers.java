package dev.thence.request;

import com.google.common.collect.Streams;
import dev.thence.InputException;
import dev.thence.sail.ThenceConnection;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.parser.ParsedBooleanQuery;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.jspecify.annotations.Nullable;

/** Runs a query and streams its answer. */
public final class Answers {
    private Answers() {}

    /** The formats in which a query's answer can be written. */
    public static List<Format> formats(ParsedQuery query) {
        return query instanceof ParsedGraphQuery ? Format.OF_TRIPLES : Format.OF_SOLUTIONS;
    }

    /** If this throws, what was written is not a whole answer. A null dataset leaves the query its own. */
    public static void write(
            ThenceConnection connection, ParsedQuery query, @Nullable Dataset dataset, Format format, OutputStream out)
            throws IOException {
        if (!formats(query).contains(format)) {
            throw new InputException(
                    "this query's answer cannot be written as " + format + ": use one of " + formats(query));
        }
        try (CloseableIteration<? extends BindingSet> solutions = connection.evaluate(
                query.getTupleExpr(),
                dataset == null ? query.getDataset() : dataset,
                EmptyBindingSet.getInstance(),
                true)) {
            if (query instanceof ParsedGraphQuery graph) {
                Iterator<Statement> triples =
                        Streams.stream(solutions).flatMap(Answers::triple).iterator();
                StatementWriter.write(triples, format, graph.getQueryNamespaces(), out);
            } else if (query instanceof ParsedBooleanQuery) {
                SolutionWriter.write(solutions.hasNext(), format, out);
            } else {
                SolutionWriter.write(
                        List.copyOf(query.getTupleExpr().getBindingNames()),
                        solutions,
                        format,
                        connection.prefixes(),
                        out);
            }
        }
    }

    /** A template that yields no legal triple yields nothing. */
    private static Stream<Statement> triple(BindingSet solution) {
        Value object = solution.getValue("object");
        return solution.getValue("subject") instanceof Resource subject
                        && solution.getValue("predicate") instanceof IRI predicate
                        && object != null
                ? Stream.of(SimpleValueFactory.getInstance().createStatement(subject, predicate, object))
                : Stream.empty();
    }
}
