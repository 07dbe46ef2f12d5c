package dev.thence.sparql;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.thence.InputException;
import dev.thence.io.results.SolutionWriter;
import dev.thence.io.write.Format;
import dev.thence.io.write.StatementWriter;
import dev.thence.sparql.algebra.Query;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;

/** Streams a query's answer, in one of the formats that suit it. */
public final class Answers {
    private static final List<Format> OF_ASK = join(Format.OF_SOLUTIONS, List.of(Format.BOOLEAN));
    private static final List<Format> OF_SELECT = join(Format.OF_SOLUTIONS, List.of(Format.BRT, Format.SRT));
    private static final List<Format> OF_GRAPHS = join(Format.OF_TRIPLES, Format.BINARY_RDF);
    private static final List<Format> OF_DATASETS = join(Format.OF_QUADS, OF_GRAPHS);

    /** The triples that are looked through for the prefixes to declare. */
    private static final int PREVIEWED = 1000;

    private Answers() {}

    /** The formats in which a query's answer can be written. */
    public static List<Format> formats(Query query) {
        return switch (query.form()) {
            case SELECT -> formatsOfSolutions();
            case ASK -> OF_ASK;
            case CONSTRUCT, DESCRIBE -> formatsOfStatements(false);
        };
    }

    public static List<Format> formatsOfSolutions() {
        return OF_SELECT;
    }

    /** The formats for statements. Those that can name graphs come first, if that is wanted. */
    public static List<Format> formatsOfStatements(boolean quads) {
        return quads ? OF_DATASETS : OF_GRAPHS;
    }

    private static List<Format> join(List<Format> first, List<Format> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }

    /** Throws unless a format suits a query's answer. */
    public static void check(Query query, Format format) {
        if (!formats(query).contains(format == Format.COMPACT ? Format.JSONLD : format)) {
            throw new InputException("this query's answer cannot be written as " + format + ": use one of "
                    + (query.form().givesTriples() ? Format.OF_TRIPLES : Format.OF_SOLUTIONS));
        }
    }

    /** The format of a command's answer when none is named. */
    public static Format forPeople(Query query) {
        return query.form().givesTriples() ? Format.TURTLE : Format.TABLE;
    }

    /** If this throws, what was written is not a whole answer. The prefixes are the store's. */
    public static void write(
            Query query,
            Iterator<? extends BindingSet> solutions,
            Map<String, String> prefixes,
            Format format,
            OutputStream out)
            throws IOException {
        switch (query.form()) {
            case SELECT -> SolutionWriter.write(query.names(), solutions, format, prefixes, out);
            case ASK -> SolutionWriter.write(solutions.hasNext(), format, out);
            case CONSTRUCT, DESCRIBE -> {
                Iterator<Statement> triples = Iterators.transform(solutions, Answers::triple);
                List<Statement> first = Lists.newArrayList(Iterators.limit(triples, PREVIEWED));
                Map<String, String> declared =
                        format == Format.COMPACT ? new TreeMap<>(prefixes) : usedIn(first, prefixes);
                declared.putAll(query.prefixes());
                StatementWriter.write(Iterators.concat(first.iterator(), triples), format, declared, out);
            }
        }
    }

    private static Map<String, String> usedIn(List<Statement> triples, Map<String, String> prefixes) {
        Set<String> namespaces = triples.stream()
                .flatMap(triple -> Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject()))
                .map(term -> term instanceof Literal literal ? literal.getDatatype() : term)
                .filter(Value::isIRI)
                .map(term -> ((IRI) term).getNamespace())
                .collect(Collectors.toSet());
        return new TreeMap<>(Maps.filterValues(prefixes, namespaces::contains));
    }

    private static Statement triple(BindingSet solution) {
        return SimpleValueFactory.getInstance()
                .createStatement(
                        (Resource) solution.getValue("subject"),
                        (IRI) solution.getValue("predicate"),
                        solution.getValue("object"));
    }
}
