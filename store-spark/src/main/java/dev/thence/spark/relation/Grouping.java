package dev.thence.spark.relation;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.lit;

import com.google.common.collect.Maps;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.expr.Literals;
import dev.thence.term.codec.TermCodec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** {@code GROUP BY} and the aggregates. */
public final class Grouping {
    private final QueryTerms terms;
    private final Joins joins;
    private final Variables variables;

    public Grouping(QueryTerms terms, Joins joins, Variables variables) {
        this.terms = terms;
        this.joins = joins;
        this.variables = variables;
    }

    /**
     * Groups solutions.
     *
     * @param aggregates their arguments are variables
     * @param required has the keys of the groups that are to exist even if they have no solution
     */
    public Relation group(
            Relation input, List<Variable> keys, List<Aggregate> aggregates, @Nullable Relation required) {
        VarSet read = VarSet.of(aggregates.stream()
                .filter(Grouping::readsTerms)
                .map(Grouping::argument)
                .toList());
        Variable counted = variables.fresh();
        Relation rows = input.unordered().with(counted, Relation.Form.KEY, lit(true), true);
        rows = terms.decode(required == null ? rows : joins.union(List.of(rows, required)), read);
        Map<Boolean, List<Aggregate>> apart =
                aggregates.stream().collect(Collectors.partitioningBy(Grouping::needsOwnRows));
        if (requireNonNull(apart.get(true)).isEmpty()) {
            return aggregate(rows, keys, aggregates, counted);
        }
        rows = rows.settled(terms.cluster());
        Variable group = variables.fresh();
        Relation result =
                aggregate(rows, keys, requireNonNull(apart.get(false)), counted).withKey(group, keys);
        for (Aggregate each : requireNonNull(apart.get(true))) {
            Relation once = rows.project(VarSet.of(keys).with(argument(each)).with(counted))
                    .distinct();
            result = joins.inner(
                    result,
                    aggregate(once, keys, List.of(each), counted)
                            .withKey(group, keys)
                            .project(VarSet.of(List.of(group, each.variable()))));
        }
        return result.project(result.variables().without(group));
    }

    private static Variable argument(Aggregate aggregate) {
        return (Variable) aggregate.arguments().get(0);
    }

    private static boolean readsTerms(Aggregate aggregate) {
        return aggregate.kind() != Aggregate.Kind.COUNT
                && aggregate.kind() != Aggregate.Kind.COUNT_ROWS
                && aggregate.kind() != Aggregate.Kind.SAMPLE;
    }

    /** Whether it is to see each term once, which Spark can arrange only for a count. */
    private static boolean needsOwnRows(Aggregate aggregate) {
        return aggregate.distinct()
                && readsTerms(aggregate)
                && aggregate.kind() != Aggregate.Kind.MIN
                && aggregate.kind() != Aggregate.Kind.MAX;
    }

    private static Relation aggregate(
            Relation rows, List<Variable> keys, List<Aggregate> aggregates, Variable counted) {
        Map<Variable, Column> results = new LinkedHashMap<>();
        Map<Variable, Relation.Form> forms = new HashMap<>();
        List<Column> groups = new ArrayList<>();
        for (Variable key : rows.among(VarSet.of(keys))) {
            groups.add(rows.identity(key).as("g" + key.number()));
            results.put(
                    key, rows.form(key) == Relation.Form.TERM ? functions.first(rows.column(key)) : rows.column(key));
            forms.put(key, rows.form(key));
        }
        // Keys that no solution binds still make no group of no solutions.
        if (groups.isEmpty() && !keys.isEmpty()) {
            groups.add(rows.column(counted).as("g"));
        }
        for (Aggregate each : aggregates) {
            results.put(each.variable(), column(each, rows, rows.column(counted)));
            forms.put(
                    each.variable(),
                    each.kind() == Aggregate.Kind.SAMPLE ? rows.form(argument(each)) : Relation.Form.TERM);
        }
        Column[] named = results.entrySet().stream()
                .map(result -> result.getValue().as(Relation.name(result.getKey())))
                .toArray(Column[]::new);
        return Relation.of(
                rows.rows().groupBy(groups.toArray(new Column[0])).agg(functions.count(lit(1)), named),
                Maps.toMap(results.keySet(), variable -> functions.col(Relation.name(variable))),
                forms::get,
                rows.certain().intersect(VarSet.of(keys)));
    }

    /** The last column is null in a row that only stands for a group with no solution. */
    private static Column column(Aggregate aggregate, Relation rows, Column counted) {
        return switch (aggregate.kind()) {
            case COUNT_ROWS ->
                count(
                        aggregate.distinct()
                                ? functions.count_distinct(functions.when(
                                        counted,
                                        functions.struct(Stream.concat(
                                                        Stream.of(counted),
                                                        aggregate.arguments().stream()
                                                                .map(each -> rows.identity((Variable) each)))
                                                .toArray(Column[]::new))))
                                : functions.count(counted));
            case COUNT ->
                count(
                        aggregate.distinct()
                                ? functions.count_distinct(rows.identity(argument(aggregate)))
                                : functions.count(rows.column(argument(aggregate))));
            case SUM, AVG ->
                Sum.of(
                        aggregate.kind(),
                        functions.when(counted, functions.coalesce(rows.term(argument(aggregate)), lit(new byte[0]))));
            case MIN ->
                functions.min_by(rows.term(argument(aggregate)), TermColumns.orderKey(rows.term(argument(aggregate))));
            case MAX ->
                functions.max_by(rows.term(argument(aggregate)), TermColumns.orderKey(rows.term(argument(aggregate))));
            case SAMPLE -> functions.first(rows.column(argument(aggregate)), true);
            case GROUP_CONCAT -> concatenation(rows.term(argument(aggregate)), aggregate.parameter());
            case CUSTOM -> throw new IllegalArgumentException("a custom aggregate has been refused before");
        };
    }

    private static Column count(Column number) {
        return TermColumns.map(
                number, DataTypes.BinaryType, (Long count) -> TermCodec.encodeChecked(Literals.integer(count)));
    }

    private static Column concatenation(Column terms, String separator) {
        Column texts = functions.collect_list(TermColumns.map(
                terms,
                DataTypes.StringType,
                (byte[] term) -> TermCodec.decode(term).stringValue()));
        return TermColumns.map(
                functions.concat_ws(separator, texts),
                DataTypes.BinaryType,
                (String text) ->
                        TermCodec.encode(SimpleValueFactory.getInstance().createLiteral(text)));
    }
}
