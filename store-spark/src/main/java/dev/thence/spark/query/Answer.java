package dev.thence.spark.query;

import com.google.common.collect.Iterators;
import dev.thence.Regime;
import dev.thence.io.write.Format;
import dev.thence.spark.relation.Computing;
import dev.thence.spark.relation.Joins;
import dev.thence.spark.relation.QueryTerms;
import dev.thence.spark.relation.Relation;
import dev.thence.spark.relation.TermColumns;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.Storage;
import dev.thence.sparql.Answers;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.optimize.Optimizer;
import dev.thence.term.codec.TermCodec;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.ListBindingSet;
import org.jspecify.annotations.Nullable;

/**
 * A query's answer, in order if the query gives one.
 *
 * @param terms a column of terms' bytes for each of the query's {@linkplain Query#names names}. For {@code ASK} it has one
 *     row if the answer is yes, and else none
 * @param prefixes the data set's
 */
public record Answer(Query query, Dataset<Row> terms, Map<String, String> prefixes) {
    /**
     * Plans a query on a data set's latest commit. That runs those parts of it whose size decides how the rest is run.
     *
     * @param union whether the default graph is the union of all graphs, where the query does not name it
     */
    public static Answer of(
            SparkSession spark, DatasetFolder.Commit commit, Query query, Regime regime, boolean union) {
        if (regime == Regime.OWL_RL || regime == Regime.RULES) {
            throw Survey.unsupported("the regime " + regime);
        }
        Variables variables = new Variables(query.variables());
        Pattern pattern = Optimizer.normalize(
                query.form() == Query.Form.ASK ? new Pattern.Slice(query.pattern(), 0, 1) : query.pattern(), variables);
        QueryTerms terms = new QueryTerms(spark, commit.terms());
        Computing computing = new Computing(terms, variables);
        Survey survey = new Survey(query, pattern, computing);
        terms.prepare(survey.constants);
        survey.checkNames(terms);
        Operators with = new Operators(
                variables,
                terms,
                new Graphs(spark, commit, terms, regime, union, query.dataset()),
                new Joins(terms),
                computing);
        Relation solutions = new PatternEvaluator(with).evaluate(pattern);
        List<Variable> columns = query.results();
        if (query.form().givesTriples()) {
            GraphForms forms = new GraphForms(with);
            solutions = query.form() == Query.Form.CONSTRUCT
                    ? forms.construct(solutions, query.template())
                    : forms.describe(solutions, query.results());
            columns = forms.triple;
        }
        Relation decoded = terms.decode(solutions.project(VarSet.of(columns)), VarSet.of(columns));
        Column[] selected = columns.stream().map(decoded::term).toArray(Column[]::new);
        // Spark's names ignore case, and SPARQL's do not, so the columns are known by their places.
        String[] places = IntStream.range(0, selected.length)
                .mapToObj(place -> "c" + place)
                .toArray(String[]::new);
        return new Answer(
                query,
                decoded.sortedRows().select(selected).toDF(places),
                commit.summary().prefixes());
    }

    /** The answer with its variables' names, and its terms as N-Triples writes them. That of {@code ASK} is one boolean. */
    public Dataset<Row> asText() {
        if (query.form() == Query.Form.ASK) {
            return terms.agg(functions.count(functions.lit(1)).gt(0).as("boolean"));
        }
        return terms.select(Stream.of(terms.columns())
                        .map(functions::col)
                        .map(TermColumns::written)
                        .toArray(Column[]::new))
                .toDF(query.names().toArray(new String[0]));
    }

    /** Streams the answer through the driver, which holds one task's part of it at a time. */
    public void write(Format format, OutputStream out) throws IOException {
        Answers.check(query, format);
        Head.of(this).write(terms.toLocalIterator(), format, out);
    }

    /** Has each task write its part of the answer as a whole document, in a folder. The file {@code _SUCCESS} comes last. */
    public void writeParts(Format format, Storage storage, org.apache.hadoop.fs.Path folder) {
        Answers.check(query, format);
        Head head = Head.of(this);
        JavaRDD<Row> rows = terms.javaRDD();
        boolean single = query.form() == Query.Form.ASK || rows.getNumPartitions() == 0;
        JavaRDD<Row> parts =
                single ? JavaSparkContext.fromSparkContext(rows.context()).parallelize(rows.take(1), 1) : rows;
        parts.foreachPartition(part -> storage.write(
                new org.apache.hadoop.fs.Path(
                        folder,
                        String.format(Locale.ROOT, "part-%05d.%s", TaskContext.getPartitionId(), extension(format))),
                out -> head.write(part, format, out)));
        storage.write(new org.apache.hadoop.fs.Path(folder, "_SUCCESS"), out -> {});
    }

    private static String extension(Format format) {
        return switch (format) {
            case TURTLE -> "ttl";
            case NTRIPLES -> "nt";
            case NQUADS -> "nq";
            case RDFXML -> "rdf";
            case TABLE -> "txt";
            default -> format.toString();
        };
    }

    /** What a writer needs of the query, in a form that tasks can have. */
    private record Head(Query.Form form, List<String> names, Map<String, String> declared, Map<String, String> prefixes)
            implements Serializable {
        static Head of(Answer answer) {
            return new Head(
                    answer.query.form(),
                    List.copyOf(answer.query.names()),
                    new LinkedHashMap<>(answer.query.prefixes()),
                    new TreeMap<>(answer.prefixes));
        }

        void write(Iterator<Row> rows, Format format, OutputStream out) throws IOException {

            Iterator<BindingSet> solutions = Iterators.transform(rows, row -> {
                @Nullable Value[] values = new Value[names.size()];
                Arrays.setAll(values, i -> row.isNullAt(i) ? null : TermCodec.decode(row.<byte[]>getAs(i)));
                return new ListBindingSet(names, values);
            });
            Query query = new Query(
                    form,
                    Pattern.unit(),
                    Lists.map(names, name -> new Variable(0, name)),
                    List.of(),
                    null,
                    declared,
                    List.of());
            Answers.write(query, solutions, prefixes, format, out);
        }
    }
}
