package dev.thence.sparql.parse;

import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.RemotePattern;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Subqueries;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads group graph patterns, and translates them as section 18.2.2 does. */
final class PatternParser {
    private record Labelled(Variable variable, Object block) {}

    private final TermParser terms;
    private final Lexer in;
    private final Map<String, Labelled> labels = new HashMap<>();

    /** Reads an element that only rules have, if one is next. Otherwise it gives no steps. */
    private final Supplier<List<Step>> ruleElements;

    PatternParser(TermParser terms) {
        this(terms, List::of);
    }

    PatternParser(TermParser terms, Supplier<List<Step>> ruleElements) {
        this.ruleElements = ruleElements;
        this.terms = terms;
        this.in = terms.in;
    }

    ExpressionParser expressions(@Nullable List<Aggregate> aggregates) {
        return new ExpressionParser(terms, this::group, aggregates);
    }

    Pattern group() {
        return read(new Group());
    }

    /** The outermost group of a query or an update. It starts from the rows that the request has come with, if any. */
    Pattern where() {
        Group group = new Group();
        Optional.ofNullable(terms.rowsAsValues()).ifPresent(group::join);
        return read(group);
    }

    private static Pattern read(Group group) {
        group.read();
        group.filters.forEach(filter -> group.steps.add(new Step.Filter(filter)));
        return group.pattern();
    }

    /** One element that is neither a triple pattern nor a filter. */
    List<Step> element(boolean separated) {
        Group group = new Group();
        group.element(separated);
        return group.steps;
    }

    /** What follows the keyword {@code SELECT}. */
    Pattern subquery() {
        SelectParser select = new SelectParser(terms, this);
        select.projection();
        in.accept("WHERE");
        return Subqueries.isolate(select.modifiers(group()), terms.variables);
    }

    /** The elements between one pair of braces. */
    private final class Group implements TriplesParser.Sink {
        private final List<Step> steps = new ArrayList<>();
        private final List<Expression> filters = new ArrayList<>();
        private VarSet inScope = VarSet.EMPTY;

        /** Stands for the current basic graph pattern. */
        private Object block = new Object();

        Pattern pattern() {
            return steps.size() == 1 && steps.get(0) instanceof Step.Join only
                    ? only.pattern()
                    : new Pattern.Sequence(steps);
        }

        void read() {
            in.expect("{");
            if (in.accept("SELECT")) {
                join(subquery());
                in.expect("}");
                return;
            }
            TriplesParser triples = new TriplesParser(terms, this);
            for (boolean separated = true; !in.accept("}"); ) {
                if (separated && triples.atSubject()) {
                    triples.sameSubject();
                    separated = in.accept(".");
                } else if (in.accept("FILTER")) {
                    filters.add(expressions(null).condition());
                    in.accept(".");
                    separated = true;
                } else {
                    element(separated);
                    block = new Object();
                    in.accept(".");
                    separated = true;
                }
            }
        }

        private void element(boolean separated) {
            List<Step> ofRules = ruleElements.get();
            if (!ofRules.isEmpty()) {
                steps.addAll(ofRules);
                inScope = inScope.union(new Pattern.Sequence(ofRules).scope().possible());
            } else if (in.is("{")) {
                List<Pattern> branches = new ArrayList<>();
                do {
                    branches.add(group());
                } while (in.accept("UNION"));
                join(branches.size() == 1 ? branches.get(0) : new Pattern.Union(branches));
            } else if (in.accept("OPTIONAL")) {
                Group optional = new Group();
                optional.read();
                steps.add(new Step.LeftJoin(optional.pattern(), optional.filters));
                inScope = inScope.union(optional.inScope);
            } else if (in.accept("LATERAL")) {
                lateral();
            } else if (in.accept("MINUS")) {
                steps.add(new Step.Minus(group(), null));
            } else if (in.accept("GRAPH")) {
                join(new Pattern.Graph(terms.variableOrIri(), group()));
            } else if (in.accept("SERVICE")) {
                service();
            } else if (in.accept("BIND")) {
                bind();
            } else if (in.accept("VALUES")) {
                join(terms.dataBlock(false));
            } else {
                throw in.expected((separated ? "a triple pattern" : "\".\", \";\", \",\"")
                        + ", \"{\", \"}\", FILTER, OPTIONAL, BIND, VALUES, MINUS, GRAPH or SERVICE");
            }
        }

        private void join(Pattern pattern) {
            steps.add(new Step.Join(pattern));
            inScope = inScope.union(pattern.scope().possible());
        }

        /** All that comes before it in its group is its left side. */
        private void lateral() {
            int start = in.start;
            Pattern left = pattern() instanceof Pattern.Sequence ? new Pattern.Sequence(List.copyOf(steps)) : pattern();
            Pattern right = group();
            if (right instanceof Pattern.Sequence sequence) {
                for (Step step : sequence.steps()) {
                    if (step instanceof Step.Extend bind && inScope.contains(bind.variable())) {
                        throw in.error(start, "this LATERAL binds " + bind.variable() + ", which is in use already");
                    }
                }
            }
            steps.clear();
            join(new Pattern.Lateral(left, right));
        }

        private void bind() {
            in.expect("(");
            Expression expression = expressions(null).expression();
            in.expect("AS");
            int start = in.start;
            Variable variable = terms.variable();
            if (inScope.contains(variable)) {
                throw in.error(
                        start, "found " + variable + ", which is in use already, but expected a new variable after AS");
            }
            in.expect(")");
            steps.add(new Step.Extend(variable, expression));
            inScope = inScope.with(variable);
        }

        private void service() {
            boolean silent = in.accept("SILENT");
            Term endpoint = terms.variableOrIri();
            int start = in.start;
            Scope scope = group().scope();
            String text = in.textSince(start);
            RemotePattern remote = new RemotePattern(
                    terms.prologueFor(text), text, terms.variables.named(scope.possible()), scope.certain());
            join(new Pattern.Service(endpoint, remote, silent));
        }

        @Override
        public Term blankNode(@Nullable String label, int offset) {
            if (label == null) {
                return terms.variables.fresh();
            }
            Labelled node = labels.computeIfAbsent(label, unseen -> new Labelled(terms.variables.fresh(), block));
            if (!node.block.equals(block)) {
                throw in.error(
                        offset,
                        "the label _:" + label
                                + " is used in another block of triples. Use a variable to join the two");
            }
            return node.variable;
        }

        @Override
        public void triple(Term subject, Term predicate, Term object) {
            join(new Pattern.Triple(subject, predicate, object, null));
        }

        @Override
        public Term tripleTerm(Term subject, Term predicate, Term object) {
            Variable term = terms.variables.fresh();
            join(new Pattern.Triple(subject, predicate, object, term, true));
            return term;
        }

        @Override
        public void path(Term subject, PropertyPath path, Term object, int offset) {
            join(new Pattern.Path(subject, path, object, null));
        }
    }
}
