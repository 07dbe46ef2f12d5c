package dev.thence.spark.query;

import dev.thence.spark.relation.Relation;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.functions;

/**
 * Finds the matches of a path that has {@code *}, {@code +} or {@code ?} outermost. It walks from all its starts at once,
 * one join for each step, and each row is a start with a node that has been reached from it.
 */
final class PathSearch {
    private record Move(PropertyPath link, boolean forwards) {}

    private final Operators with;
    private final Pattern.Path pattern;
    private final Variable start;
    private final Variable node;
    private final Variable next;

    /** The columns of a walk. */
    private final VarSet walked;

    private final Map<Move, Relation> moves = new HashMap<>();

    PathSearch(Operators with, Pattern.Path pattern) {
        this.with = with;
        this.pattern = pattern;
        this.start = with.variables().fresh();
        this.node = with.variables().fresh();
        this.next = with.variables().fresh();
        this.walked = VarSet.of(List.of(start, node)).with(pattern.graph());
    }

    /** At least those matches that can join with some solutions. */
    Relation match(Relation context) {
        boolean forwards = pattern.subject() instanceof Constant
                || (!(pattern.object() instanceof Constant)
                        && (isKnown(pattern.subject(), context) || !isKnown(pattern.object(), context)));
        Term from = forwards ? pattern.subject() : pattern.object();
        Term to = forwards ? pattern.object() : pattern.subject();
        Relation starts = starts(from, context).withCopy(start, node);
        Relation reached = follow(starts, pattern.path(), forwards);
        return bind(bind(reached, from, start), to, node)
                .project(pattern.scope().possible());
    }

    static boolean isKnown(Term end, Relation context) {
        return end instanceof Variable variable
                && context.certain().contains(variable)
                && context.form(variable) == Relation.Form.ID;
    }

    private Relation bind(Relation reached, Term end, Variable column) {
        return end instanceof Variable variable
                ? with.computing().extend(reached, variable, column)
                : reached.where(reached.column(column).equalTo(with.terms().id(((Constant) end).value())));
    }

    /** A path of no steps leads from a constant to itself in every graph, but from a variable only for the graph's own nodes. */
    private Relation starts(Term from, Relation context) {
        if (from instanceof Constant) {
            Relation graphs = pattern.graph() instanceof Variable name
                    ? with.graphs().names(name)
                    : with.terms().unit();
            return with.computing().extend(graphs, node, from);
        }
        Relation known = isKnown(from, context)
                ? context.unordered()
                        .withCopy(node, (Variable) from)
                        .project(VarSet.EMPTY.with(node))
                        .distinct()
                : null;
        if (known != null && !pattern.path().mayBeEmpty() && !(pattern.graph() instanceof Variable)) {
            return known;
        }
        List<Relation> ends = new ArrayList<>();
        addEnds(pattern.path().mayBeEmpty() ? new PropertyPath.Negated(List.of()) : pattern.path(), ends);
        Relation nodes = with.joins().union(ends).project(walked);
        return (known == null
                        ? nodes
                        : with.joins().matched(nodes, known.settled(with.terms().cluster())))
                .distinct();
    }

    private void addEnds(PropertyPath path, List<Relation> out) {
        if (path.parts().isEmpty()) {
            out.add(links(new Move(path, true)));
            out.add(links(new Move(path, false)));
        }
        path.parts().forEach(part -> addEnds(part, out));
    }

    /** The triples of one link, as pairs of a node and the next. */
    private Relation links(Move move) {
        Term predicate = move.link instanceof PropertyPath.Link link
                ? new Constant(link.predicate())
                : with.variables().fresh();
        Relation triples = with.graphs()
                .match(new Pattern.Triple(
                        move.forwards ? node : next, predicate, move.forwards ? next : node, pattern.graph()));
        if (move.link instanceof PropertyPath.Negated negated
                && !negated.predicates().isEmpty()) {
            triples = triples.where(functions.not(triples.column((Variable) predicate)
                    .isin(negated.predicates().stream().map(with.terms()::id).toArray())));
        }
        return triples.project(walked.with(next));
    }

    private Relation follow(Relation from, PropertyPath path, boolean forwards) {
        if (path instanceof PropertyPath.Inverse inverse) {
            return follow(from, inverse.path(), !forwards);
        }
        if (path instanceof PropertyPath.Chain chain) {
            Relation reached = from;
            for (PropertyPath step :
                    forwards ? chain.steps() : com.google.common.collect.Lists.reverse(chain.steps())) {
                reached = follow(reached, step, forwards).distinct();
            }
            return reached;
        }
        if (path.parts().isEmpty()) {
            Relation links = moves.computeIfAbsent(
                    new Move(path, forwards),
                    move -> links(move).settled(with.terms().cluster()));
            return with.joins().inner(from, links).withCopy(node, next).project(walked);
        }
        Relation settled = from.settled(with.terms().cluster());
        if (!(path instanceof PropertyPath.Repeat repeat)) {
            return with.joins().union(Lists.map(path.parts(), choice -> follow(settled, choice, forwards)));
        }
        UnaryOperator<Relation> step = reached -> follow(reached, repeat.path(), forwards);
        if (repeat.many()) {
            return with.joins().fixpoint(repeat.zero() ? settled : step.apply(settled), step);
        }
        return with.joins().union(List.of(settled, step.apply(settled))).distinct();
    }
}
