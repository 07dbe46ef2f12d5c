package dev.thence.shacl.sparql;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.model.Read;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/**
 * A query of the shapes graph, made for one shape. Some of its variables are constants of that shape. Others, such as
 * {@code $this}, are pre-bound anew for each node, though where it means the same, one run serves many nodes.
 */
public final class PreBoundQuery {
    static final String THIS = "this";
    static final String VALUE = "value";

    final Map<String, Value> constants;

    /** The names of the variables that are bound anew. */
    private final List<String> names;

    private final List<Variable> columns = new ArrayList<>();
    private final Query single;
    private final boolean batches;

    /** Whether a path of no steps may start at a pre-bound node. With a variable there, it finds only nodes of the graph. */
    private final boolean mayStay;

    /** An {@code ASK} query gives one solution where its answer is true. */
    PreBoundQuery(
            Query query,
            List<String> names,
            Map<String, Value> constants,
            @Nullable PropertyPath path,
            ShapesGraph graph) {
        this.names = names;
        this.constants = constants;
        Variables variables = new Variables(query.variables());
        for (String name : names) {
            columns.add(query.variables().stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElseGet(() -> variables.create(name)));
        }
        Pattern pattern = new Specialization(graph, path, constants).pattern(query.pattern());
        List<Variable> results = Stream.concat(columns.stream(), query.results().stream())
                .distinct()
                .toList();
        pattern = query.form() == Query.Form.ASK
                ? new Pattern.Distinct(new Pattern.Project(pattern, results))
                : selecting(pattern, results);
        single = Query.select(pattern, results, variables);
        batches = Batching.isPossible(pattern, columns) && !Patterns.isVolatile(pattern);
        mayStay = Patterns.anyPart(
                pattern,
                part -> part instanceof Pattern.Path walk && walk.path().mayBeEmpty());
    }

    private static Pattern selecting(Pattern pattern, List<Variable> results) {
        if (pattern instanceof Pattern.Slice slice) {
            return new Pattern.Slice(selecting(slice.input(), results), slice.offset(), slice.limit());
        }
        return pattern instanceof Pattern.Distinct distinct
                ? new Pattern.Distinct(selecting(distinct.input(), results))
                : new Pattern.Project(((Pattern.Project) pattern).input(), results);
    }

    /** Throws an {@link InputException} if a query has one of the forms for which SHACL does not define pre-binding. */
    public static void check(Query query, Set<String> preBound) {
        Pattern top = query.pattern();
        while (top instanceof Pattern.Slice || top instanceof Pattern.Distinct) {
            top = top instanceof Pattern.Slice slice ? slice.input() : ((Pattern.Distinct) top).input();
        }
        Pattern outermost = top;
        refuse(query, "VALUES", Pattern.Values.class::isInstance);
        refuse(query, "LATERAL", Pattern.Lateral.class::isInstance);
        refuse(query, "MINUS", anyStep(Step.Minus.class::isInstance));
        refuse(
                query,
                "AS with a pre-bound variable",
                anyStep(step -> step instanceof Step.Extend extend
                        && preBound.contains(extend.variable().name())));
        refuse(
                query,
                "a subquery that does not select $this",
                part -> part != outermost
                        && part instanceof Pattern.Project project
                        && project.variables().stream()
                                .noneMatch(variable -> variable.name().equals(THIS)));
    }

    private static Predicate<Pattern> anyStep(Predicate<Step> test) {
        return part -> part instanceof Pattern.Sequence sequence
                && sequence.steps().stream().anyMatch(test);
    }

    private static void refuse(Query query, String form, Predicate<Pattern> test) {
        if (Patterns.anyPart(query.pattern(), test)) {
            throw new InputException("its query has " + form + ", which SHACL does not allow");
        }
    }

    Pattern pattern() {
        return single.pattern();
    }

    /** Gives the solutions for each of some distinct rows of ids, which are in the order of the names. */
    void run(DataGraph data, List<LongList> rows, BiConsumer<LongList, BindingSet> out) {
        Map<List<@Nullable Value>, LongList> together = new LinkedHashMap<>();
        for (LongList row : rows) {
            List<@Nullable Value> terms =
                    new ArrayList<>(row.longStream().mapToObj(data.terms::term).toList());
            if (batches && rows.size() > 1 && !(mayStay && !row.longStream().allMatch(data::hasNode))) {
                together.put(terms, row);
            } else {
                Map<String, Value> bound = new HashMap<>(constants);
                IntStream.range(0, names.size()).forEach(i -> bound.put(names.get(i), requireNonNull(terms.get(i))));
                data.query(single, bound, solution -> out.accept(row, solution));
            }
        }
        if (!together.isEmpty()) {
            Pattern pattern =
                    Batching.of(single.pattern(), new Pattern.Values(columns, List.copyOf(together.keySet())));
            data.query(
                    Query.select(pattern, single.results(), new Variables(single.variables())),
                    constants,
                    solution ->
                            out.accept(requireNonNull(together.get(Lists.map(names, solution::getValue))), solution));
        }
    }

    /** The paths lead to the values of the pre-bound variables, in the order of their names. */
    void reads(List<PropertyPath> paths, Consumer<Read> out) {
        Map<String, PropertyPath> preBound = new HashMap<>();
        IntStream.range(0, names.size()).forEach(i -> preBound.put(names.get(i), paths.get(i)));
        new QueryReads(preBound, constants, out).of(single.pattern());
    }
}
