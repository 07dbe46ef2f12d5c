package dev.thence.shacl.sparql;

import static java.util.Objects.requireNonNull;

import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Read;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.optimize.Optimizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Works out which triples a query reads for one focus node.
 *
 * <p>A variable is <i>anchored</i> where a path from the focus node is known to lead to each value that it can have. A
 * triple pattern with an anchored end reads only the triples at those values, and anchors its other end in turn. Any other
 * pattern reads all its matches.
 */
final class QueryReads {
    private final Map<String, PropertyPath> preBound;
    private final Map<String, Value> constants;
    private final Consumer<Read> out;

    /** The pre-bound variables are given by name, each with the path that leads to its values. */
    QueryReads(Map<String, PropertyPath> preBound, Map<String, Value> constants, Consumer<Read> out) {
        this.preBound = preBound;
        this.constants = constants;
        this.out = out;
    }

    void of(Pattern pattern) {
        boolean opaque = Patterns.isVolatile(pattern)
                || Patterns.anyPart(
                        pattern,
                        part -> part instanceof Pattern.Graph
                                || (part instanceof Pattern.Triple triple && !Optimizer.isStored(triple)));
        if (opaque) {
            out.accept(Read.EVERYTHING);
        } else {
            read(pattern, Map.of());
        }
    }

    /** Gives the anchors that hold in all the pattern's solutions. Those from outside count only where they may be bound first. */
    private Map<Term, PropertyPath> nested(Pattern pattern, Map<Term, PropertyPath> outer) {
        Map<Term, PropertyPath> usable = new HashMap<>(outer);
        usable.keySet().removeIf(pattern.scope().sensitive()::contains);
        return read(pattern, usable);
    }

    private Map<Term, PropertyPath> read(Pattern pattern, Map<Term, PropertyPath> given) {
        Map<Term, PropertyPath> anchors = new HashMap<>(given);
        if (pattern instanceof Pattern.Sequence sequence) {
            sequence(sequence.steps(), anchors);
        } else if (pattern instanceof Pattern.Union union) {
            List<Map<Term, PropertyPath>> branches = Lists.map(union.branches(), branch -> nested(branch, given));
            branches.get(0).keySet().stream()
                    .filter(term -> branches.stream().allMatch(branch -> branch.containsKey(term)))
                    .forEach(term -> anchors.putIfAbsent(
                            term,
                            new PropertyPath.Alternatives(
                                    Lists.map(branches, branch -> requireNonNull(branch.get(term))))));
        } else if (asPath(pattern) != null) {
            join(new ArrayList<>(List.of(pattern)), anchors);
        } else {
            subquery(pattern);
        }
        return anchors;
    }

    /** A solution modifier takes no anchors from outside, and gives none. */
    private void subquery(Pattern modifier) {
        new Rewriter() {
            @Override
            public Pattern pattern(Pattern part) {
                if (part == modifier) {
                    return parts(part);
                }
                read(part, Map.of());
                return part;
            }
        }.pattern(modifier);
    }

    private void sequence(List<Step> steps, Map<Term, PropertyPath> anchors) {
        List<Pattern> joined = new ArrayList<>();
        for (Step step : steps) {
            if (step instanceof Step.Join join) {
                joined.add(join.pattern());
                continue;
            }
            join(joined, anchors);
            if (step instanceof Step.LeftJoin optional) {
                Map<Term, PropertyPath> both = nested(optional.pattern(), anchors);
                both.putAll(anchors);
                optional.conditions().forEach(condition -> expression(condition, both));
            } else if (step instanceof Step.Minus minus) {
                nested(minus.pattern(), anchors);
            } else {
                expression(
                        step instanceof Step.Extend extend ? extend.expression() : ((Step.Filter) step).condition(),
                        anchors);
            }
        }
        join(joined, anchors);
    }

    private void expression(Expression expression, Map<Term, PropertyPath> anchors) {
        if (expression instanceof Expression.Exists exists) {
            read(exists.pattern(), anchors);
        }
        expression.arguments().forEach(argument -> expression(argument, anchors));
    }

    /** Empties a list of joined patterns: first those with an anchored end, then groups, and last what nothing anchors. */
    private void join(List<Pattern> waiting, Map<Term, PropertyPath> anchors) {
        while (!waiting.isEmpty()) {
            Pattern next = waiting.stream()
                    .min(Comparator.comparingInt(pattern -> {
                        Pattern.Path edge = asPath(pattern);
                        return edge == null
                                ? 1
                                : anchor(edge.subject(), anchors) != null || anchor(edge.object(), anchors) != null
                                        ? 0
                                        : 2;
                    }))
                    .orElseThrow();
            waiting.remove(next);
            Pattern.Path edge = asPath(next);
            if (edge == null) {
                nested(next, anchors).forEach(anchors::putIfAbsent);
            } else {
                edge(edge, anchors);
            }
        }
    }

    private Pattern.@Nullable Path asPath(Pattern pattern) {
        // The parts of a triple term never change, so a pattern of them reads nothing.
        if (pattern instanceof Pattern.Triple triple && !triple.inTerm()) {
            PropertyPath link = Specialization.fixed(triple.predicate(), constants) instanceof IRI predicate
                    ? new PropertyPath.Link(predicate)
                    : Paths.ANY_LINK;
            return new Pattern.Path(triple.subject(), link, triple.object(), null);
        }
        return pattern instanceof Pattern.Path path ? path : null;
    }

    private @Nullable PropertyPath anchor(Term term, Map<Term, PropertyPath> anchors) {
        return term instanceof Variable variable ? preBound.getOrDefault(variable.name(), anchors.get(term)) : null;
    }

    private void edge(Pattern.Path edge, Map<Term, PropertyPath> anchors) {
        boolean forwards = anchor(edge.subject(), anchors) != null;
        PropertyPath to = anchor(forwards ? edge.subject() : edge.object(), anchors);
        if (to == null) {
            anywhere(edge);
            return;
        }
        Term far = forwards ? edge.object() : edge.subject();
        Value fixed = Specialization.fixed(far, constants);
        if (edge.path() instanceof PropertyPath.Link link) {
            out.accept(new Read.Link(to, link.predicate(), forwards, fixed));
        } else {
            Read.along(to, edge.path(), forwards, out);
        }
        if (fixed == null) {
            anchors.putIfAbsent(far, Paths.then(to, forwards ? edge.path() : new PropertyPath.Inverse(edge.path())));
        }
    }

    private void anywhere(Pattern.Path edge) {
        Value subject = Specialization.fixed(edge.subject(), constants);
        Value object = Specialization.fixed(edge.object(), constants);
        if (edge.path() instanceof PropertyPath.Link link) {
            out.accept(new Read.Anywhere(subject, link.predicate(), object));
        } else if (subject == null && object == null && edge.path().mayBeEmpty()) {
            // It matches every node of the graph.
            out.accept(Read.EVERYTHING);
        } else {
            Read.along(
                    Paths.SELF,
                    edge.path(),
                    true,
                    read -> out.accept(new Read.Anywhere(null, ((Read.Link) read).predicate(), null)));
        }
    }
}
