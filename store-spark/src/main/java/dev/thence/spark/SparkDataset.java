package dev.thence.spark;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.write.Format;
import dev.thence.spark.commit.Committer;
import dev.thence.spark.inspect.Stats;
import dev.thence.spark.inspect.StoreWriter;
import dev.thence.spark.inspect.Verifier;
import dev.thence.spark.query.Answer;
import dev.thence.spark.read.ReadSettings;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.UnreadableException;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.Tasks;
import dev.thence.sparql.Answers;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.eclipse.rdf4j.query.MalformedQueryException;

/**
 * A data set on Spark: quads and their RDFS closure, in Iceberg tables under one folder or URL. Each call works on the
 * latest commit, and any number of threads and programs may use one data set at once.
 *
 * <p>The methods take only strings, lists and maps, so that PySpark can call them too. Bad input is an {@link InputException},
 * and any other failure a {@link StoreException}.
 */
public final class SparkDataset {
    /**
     * What a load or a delete has done.
     *
     * @param statements the number in the files, with their repeats
     * @param changed the number of quads that were added, or removed
     * @param warnings what there is to know of the files
     */
    public record Change(long statements, long changed, List<String> warnings) {}

    @FunctionalInterface
    private interface Work<T> {
        T run(DatasetFolder folder) throws IOException;
    }

    private static final List<String> QUERY_OPTIONS = List.of("regime", "default-graph", "base", "format");

    private final SparkSession spark;
    private final String location;

    /** The data set at a location. It need not exist until it is read, and the first load creates it. */
    public SparkDataset(SparkSession spark, String location) {
        this.spark = spark;
        this.location = location;
    }

    /** Adds the triples of some files and folders, in one commit. */
    public Change load(List<String> paths) {
        return load(paths, Map.of());
    }

    /** The options are {@code graph}, {@code format}, {@code base}, {@code encoding}, and {@code context URL} with a file. */
    public Change load(List<String> paths, Map<String, String> options) {
        return change(paths, options, true);
    }

    /** Removes the triples of some files and folders, in one commit. */
    public Change delete(List<String> paths) {
        return delete(paths, Map.of());
    }

    /** The options are those of a load. */
    public Change delete(List<String> paths, Map<String, String> options) {
        return change(paths, options, false);
    }

    private Change change(List<String> paths, Map<String, String> options, boolean adding) {
        ReadSettings settings = ReadSettings.parse(options);
        List<String> warnings = new ArrayList<>();
        Committer.Outcome outcome = run(folder -> adding
                ? Committer.load(folder, paths, settings, warnings::add)
                : Committer.delete(folder, paths, settings, warnings::add));
        return new Change(outcome.statements(), outcome.changed(), List.copyOf(warnings));
    }

    /**
     * Answers a query under RDFS. The DataFrame has a column of text for each variable, with the terms as N-Triples writes
     * them and null for none. Triples have the columns {@code subject}, {@code predicate} and {@code object}, and the answer
     * to {@code ASK} is one row with the column {@code boolean}.
     */
    public Dataset<Row> query(String sparql) {
        return query(sparql, Map.of());
    }

    /** The options are {@code regime}, {@code default-graph} and {@code base}. */
    public Dataset<Row> query(String sparql, Map<String, String> options) {
        return run(folder -> answer(folder, sparql, options).asText());
    }

    /** Streams a query's answer through the driver. The options are those of a query, and {@code format}. */
    public void write(String sparql, Map<String, String> options, OutputStream out) {
        run(folder -> {
            Answer answer = answer(folder, sparql, options);
            answer.write(format(answer.query(), options), out);
            return answer;
        });
    }

    /** The same, but the executors write the answer as files in a folder, which must be new or empty. */
    public void writeFiles(String sparql, Map<String, String> options, String output) {
        run(folder -> {
            org.apache.hadoop.fs.Path parts = folder.storage().locateEmpty(output);
            Answer answer = answer(folder, sparql, options);
            Format usual = answer.query().form().givesTriples() ? Format.NTRIPLES : Format.TSV;
            answer.writeParts(
                    options.containsKey("format") ? format(answer.query(), options) : usual, folder.storage(), parts);
            return answer;
        });
    }

    private static Format format(Query query, Map<String, String> options) {
        String name = options.get("format");
        Format format = name == null ? Answers.forPeople(query) : Format.parse(name);
        Answers.check(query, format);
        return format;
    }

    private Answer answer(DatasetFolder folder, String sparql, Map<String, String> options) {
        options.keySet().stream()
                .filter(name -> !QUERY_OPTIONS.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException("unknown option '" + name + "': use " + String.join(", ", QUERY_OPTIONS));
                });
        String defaultGraph = options.getOrDefault("default-graph", "union").toLowerCase(Locale.ROOT);
        if (!List.of("union", "plain").contains(defaultGraph)) {
            throw new InputException("unknown default graph '" + defaultGraph + "': use union or plain");
        }
        Regime regime = Regime.parse(options.getOrDefault("regime", "rdfs"));
        String base = options.containsKey("base")
                ? ReadOptions.absoluteIri(requireNonNull(options.get("base"))).stringValue()
                : null;
        DatasetFolder.Commit commit = folder.open();
        Query query =
                QueryParser.parse(sparql, base, Prefixes.usable(commit.summary().prefixes()));
        // A format that does not suit is refused before any work is done.
        format(query, options);
        return Answer.of(spark, commit, query, regime, defaultGraph.equals("union"));
    }

    /** Writes an ordinary store, with the closure, into a folder that is new or empty and that the executors reach. */
    public void store(String store) {
        run(folder -> {
            StoreWriter.write(spark, folder, store);
            return store;
        });
    }

    /** The figures that {@code stats} prints, by their names. */
    public Map<String, Long> stats() {
        return run(folder -> Stats.of(spark, folder.open()));
    }

    /** Checks the whole data set, and gives what is wrong with it. That is nothing if it is sound. */
    public List<String> verify() {
        try {
            return run(folder -> Verifier.faults(folder.open()));
        } catch (UnreadableException e) {
            return List.of(String.valueOf(e.getMessage()));
        }
    }

    private <T> T run(Work<T> work) {
        try (Cluster cluster = new Cluster(spark)) {
            return work.run(DatasetFolder.of(cluster, location));
        } catch (MalformedQueryException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        } catch (StackOverflowError e) {
            throw new InputException("the query is nested or chained too deeply for Spark", e);
        } catch (Exception e) {
            RuntimeException own = Tasks.cause(e, InputException.class);
            own = own == null ? Tasks.cause(e, StoreException.class) : own;
            throw own == null ? new StoreException(firstLine(Throwables.getRootCause(e)), e) : own;
        }
    }

    /** Spark puts whole stack traces in its messages. */
    private static String firstLine(Throwable cause) {
        String text = cause instanceof SparkException || cause.getClass() == IOException.class
                ? String.valueOf(cause.getMessage())
                : cause.toString();
        return text.lines().findFirst().orElse("");
    }
}
