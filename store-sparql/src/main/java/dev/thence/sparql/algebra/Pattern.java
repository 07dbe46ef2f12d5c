package dev.thence.sparql.algebra;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** An expression of the algebra, whose value is a sequence of solutions. Each node works out its scope once. */
public sealed interface Pattern {
    /** The one solution that binds nothing. */
    static Pattern unit() {
        return new Sequence(List.of());
    }

    Scope scope();

    /**
     * A triple pattern. With no graph, it is matched in the default graph.
     *
     * @param inTerm whether it is matched among the store's triple terms, and not among its facts. The graph is then the
     *     term whose parts it gives
     */
    record Triple(
            Term subject,
            Term predicate,
            Term object,
            @Nullable Term graph,
            boolean inTerm,
            Scope scope) implements Pattern {
        public Triple(Term subject, Term predicate, Term object, @Nullable Term graph) {
            this(subject, predicate, object, graph, false);
        }

        public Triple(Term subject, Term predicate, Term object, @Nullable Term graph, boolean inTerm) {
            this(
                    subject,
                    predicate,
                    object,
                    graph,
                    inTerm,
                    Scope.binding(VarSet.EMPTY
                            .with(subject)
                            .with(predicate)
                            .with(object)
                            .with(graph)));
        }

        /** Places are numbered 0 to 3: subject, predicate, object, graph. */
        public @Nullable Term at(int place) {
            return place == 0 ? subject : place == 1 ? predicate : place == 2 ? object : graph;
        }
    }

    /** A property path between two terms. */
    record Path(
            Term subject,
            PropertyPath path,
            Term object,
            @Nullable Term graph,
            Scope scope) implements Pattern {
        public Path(Term subject, PropertyPath path, Term object, @Nullable Term graph) {
            this(
                    subject,
                    path,
                    object,
                    graph,
                    Scope.binding(VarSet.EMPTY.with(subject).with(object).with(graph)));
        }

        /** A pattern whose matches stand for those of the path, in estimates. */
        public Triple firstLink() {
            PropertyPath part = path;
            while (!part.parts().isEmpty()) {
                part = part.parts().get(0);
            }
            return new Triple(
                    subject,
                    part instanceof PropertyPath.Link link ? new Constant(link.predicate()) : subject,
                    object,
                    graph);
        }
    }

    /**
     * Steps applied in turn to {@link #unit}. The standard nests them to the left; as a list, a group of thousands of
     * elements needs no deep recursion.
     */
    record Sequence(List<Step> steps, Scope scope) implements Pattern {
        public Sequence(List<Step> steps) {
            this(steps, scopeOf(steps));
        }

        private static Scope scopeOf(List<Step> steps) {
            Scope scope = Scope.NONE;
            for (Step step : steps) {
                scope = scope.then(step);
            }
            return scope;
        }
    }

    /** The solutions of all the branches, of which there is at least one. */
    record Union(List<Pattern> branches, Scope scope) implements Pattern {
        public Union(List<Pattern> branches) {
            this(
                    branches,
                    branches.stream().map(Pattern::scope).reduce(Scope::or).orElseThrow());
        }
    }

    /** {@code VALUES}. Null is {@code UNDEF}. */
    record Values(List<Variable> variables, List<List<@Nullable Value>> rows, Scope scope) implements Pattern {
        public Values(List<Variable> variables, List<List<@Nullable Value>> rows) {
            this(variables, rows, scopeOf(variables, rows));
        }

        public static Values of(Variable variable, Collection<? extends Value> terms) {
            List<List<@Nullable Value>> rows = new ArrayList<>();
            terms.forEach(term -> rows.add(Collections.singletonList(term)));
            return new Values(List.of(variable), rows);
        }

        private static Scope scopeOf(List<Variable> variables, List<List<@Nullable Value>> rows) {
            VarSet all = VarSet.of(variables);
            VarSet certain = all;
            for (List<@Nullable Value> row : rows) {
                for (int column = 0; column < row.size(); column++) {
                    certain = row.get(column) == null ? certain.without(variables.get(column)) : certain;
                }
            }
            return new Scope(all, certain, all, VarSet.EMPTY);
        }
    }

    /** {@code GRAPH}, as it is written. The optimizer moves the name down into the triple patterns. */
    record Graph(Term name, Pattern pattern, Scope scope) implements Pattern {
        public Graph(Term name, Pattern pattern) {
            this(name, pattern, pattern.scope().then(new Step.Join(new NamedGraphs(name))));
        }
    }

    /** One solution for each named graph that a term matches. */
    record NamedGraphs(Term name, Scope scope) implements Pattern {
        public NamedGraphs(Term name) {
            this(name, Scope.binding(VarSet.EMPTY.with(name)));
        }
    }

    /** A subquery that is run once for each named graph, with a variable fixed to that graph. */
    record EachGraph(Variable name, Pattern pattern, Scope scope) implements Pattern {
        public EachGraph(Variable name, Pattern pattern) {
            this(
                    name,
                    pattern,
                    Scope.closed(
                            pattern.scope().possible().with(name),
                            pattern.scope().certain().with(name),
                            pattern.scope().mentioned().with(name)));
        }
    }

    /** {@code LATERAL}: the right side is run for each solution of the left, with that solution's bindings. */
    record Lateral(Pattern left, Pattern right, Scope scope) implements Pattern {
        public Lateral(Pattern left, Pattern right) {
            this(left, right, closed(left.then(List.of(new Step.Join(right)))));
        }
    }

    /** {@code SERVICE}. */
    record Service(Term endpoint, RemotePattern remote, boolean silent, Scope scope) implements Pattern {
        public Service(Term endpoint, RemotePattern remote, boolean silent) {
            this(
                    endpoint,
                    remote,
                    silent,
                    new Scope(
                            VarSet.of(remote.variables()),
                            VarSet.EMPTY,
                            VarSet.of(remote.variables()).with(endpoint),
                            VarSet.EMPTY));
        }
    }

    /**
     * A search of the text index. The node is the one between the brackets, and the parts after the text are optional.
     */
    record TextSearch(
            Term subject,
            Term node,
            Term text,
            @Nullable Term property,
            @Nullable Term score,
            @Nullable Term snippet,
            @Nullable Term literal,
            @Nullable Term graph)
            implements Pattern {
        @Override
        public Scope scope() {
            VarSet bound = VarSet.EMPTY
                    .with(subject)
                    .with(node)
                    .with(property)
                    .with(score)
                    .with(snippet)
                    .with(literal)
                    .with(graph);
            return new Scope(bound, bound, bound.with(text), VarSet.EMPTY);
        }
    }

    /** A call of one of RDF4J's tuple functions. SPARQL has no syntax for it. */
    record TupleCall(String iri, List<Term> arguments, List<Term> results) implements Pattern {
        @Override
        public Scope scope() {
            return new Scope(
                    VarSet.of(results), VarSet.EMPTY, VarSet.of(results).union(VarSet.of(arguments)), VarSet.EMPTY);
        }
    }

    /** Groups by variables. With none, all solutions make one group, even if there are no solutions. */
    record Group(Pattern input, List<Variable> keys, List<Aggregate> aggregates, Scope scope) implements Pattern {
        public Group(Pattern input, List<Variable> keys, List<Aggregate> aggregates) {
            this(input, keys, aggregates, scopeOf(input.scope(), VarSet.of(keys), aggregates));
        }

        private static Scope scopeOf(Scope input, VarSet keys, List<Aggregate> aggregates) {
            VarSet possible = keys;
            VarSet mentioned = input.mentioned();
            for (Aggregate aggregate : aggregates) {
                possible = possible.with(aggregate.variable());
                for (Expression argument : aggregate.arguments()) {
                    mentioned = mentioned.union(argument.variables());
                }
            }
            return Scope.closed(possible, keys.intersect(input.certain()), mentioned.union(possible));
        }
    }

    /** One key of {@code ORDER BY}. An expression is first bound to a variable. */
    record SortKey(Variable variable, boolean descending) {}

    /** {@code ORDER BY}. */
    record OrderBy(Pattern input, List<SortKey> keys, Scope scope) implements Pattern {
        public OrderBy(Pattern input, List<SortKey> keys) {
            this(input, keys, closed(input));
        }
    }

    /** Keeps some variables. The others are private: they occur nowhere else in the query. */
    record Project(Pattern input, List<Variable> variables, Scope scope) implements Pattern {
        public Project(Pattern input, List<Variable> variables) {
            this(input, variables, scopeOf(input.scope(), VarSet.of(variables)));
        }

        private static Scope scopeOf(Scope input, VarSet kept) {
            return Scope.closed(kept.intersect(input.possible()), kept.intersect(input.certain()), kept);
        }
    }

    /** {@code DISTINCT}, and also {@code REDUCED}. */
    record Distinct(Pattern input, Scope scope) implements Pattern {
        public Distinct(Pattern input) {
            this(input, closed(input));
        }
    }

    /** {@code OFFSET} and {@code LIMIT}. No limit is {@link Long#MAX_VALUE}. */
    record Slice(Pattern input, long offset, long limit, Scope scope) implements Pattern {
        public Slice(Pattern input, long offset, long limit) {
            this(input, offset, limit, closed(input));
        }
    }

    private static Scope closed(Pattern input) {
        return Scope.closed(
                input.scope().possible(), input.scope().certain(), input.scope().mentioned());
    }

    /** This pattern, followed by further steps. */
    default Pattern then(List<? extends Step> more) {
        if (more.isEmpty()) {
            return this;
        }
        List<Step> steps =
                new ArrayList<>(this instanceof Sequence sequence ? sequence.steps : List.of(new Step.Join(this)));
        steps.addAll(more);
        return new Sequence(steps);
    }
}
