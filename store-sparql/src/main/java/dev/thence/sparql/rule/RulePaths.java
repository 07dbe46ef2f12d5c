package dev.thence.sparql.rule;

import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.PropertyPath;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** Turns a property path into alternatives that are each a conjunction. A repetition becomes a recursive helper relation. */
final class RulePaths {

    /** RDFS has made these transitive already. */
    private static final Set<PropertyPath> TRANSITIVE =
            Set.of(new PropertyPath.Link(RDFS.SUBCLASSOF), new PropertyPath.Link(RDFS.SUBPROPERTYOF));

    private final HelperRelations helpers;

    RulePaths(HelperRelations helpers) {
        this.helpers = helpers;
    }

    /** @param given whether an end is given, and so leads to itself even if no triple has it */
    List<List<Atom>> between(Cell from, PropertyPath path, Cell to, boolean given, Normalizer.Context context) {
        if (path instanceof PropertyPath.Link link) {
            return List.of(List.of(new Atom.Triple(from, Cell.of(link.predicate()), to, context.source())));
        }
        if (path instanceof PropertyPath.Negated negated) {
            Cell predicate = new Cell.Open();
            List<Atom> atoms = new ArrayList<>(List.of(new Atom.Triple(from, predicate, to, context.source())));
            negated.predicates().forEach(each -> atoms.add(new Atom.Differ(predicate, Cell.of(each))));
            return List.of(atoms);
        }
        if (path instanceof PropertyPath.Inverse inverse) {
            return between(to, inverse.path(), from, given, context);
        }
        if (path instanceof PropertyPath.Alternatives alternatives) {
            return Normalizer.limited(alternatives.choices().stream()
                    .flatMap(each -> between(from, each, to, given, context).stream())
                    .toList());
        }
        if (path instanceof PropertyPath.Repeat repeat) {
            return repeat(from, repeat, to, given, context);
        }
        List<List<Atom>> branches = List.of(List.of());
        Cell reached = from;
        for (int i = 0; i < path.parts().size(); i++) {
            Cell next = i + 1 == path.parts().size() ? to : new Cell.Open();
            List<List<Atom>> steps = between(
                    reached,
                    path.parts().get(i),
                    next,
                    given && (isGiven(reached, context) || isGiven(next, context)),
                    context);
            branches = Normalizer.limited(branches.stream()
                    .flatMap(before -> steps.stream().map(step -> both(before, step)))
                    .toList());
            reached = next;
        }
        // Where a chain passes any triple, its steps of no length all end at one.
        return Lists.map(
                branches,
                each -> each.stream().anyMatch(Atom.Triple.class::isInstance)
                        ? each.stream()
                                .filter(atom -> !(atom instanceof Atom.Node node) || node.known())
                                .toList()
                        : each);
    }

    private static boolean isGiven(Cell cell, Normalizer.Context context) {
        return cell instanceof Cell.Fixed || context.outer().variables().containsValue(cell);
    }

    private static List<Atom> both(List<Atom> first, List<Atom> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private List<List<Atom>> repeat(
            Cell from, PropertyPath.Repeat repeat, Cell to, boolean given, Normalizer.Context context) {
        boolean closed = TRANSITIVE.contains(repeat.path()) && context.source().equals(Atom.Source.ALL);
        List<List<Atom>> some = closed || (!repeat.many() && !context.counted())
                ? steps(from, repeat, to, context.source())
                : List.of(reachable(from, repeat, to, context.source()));
        if (!repeat.mayBeEmpty()) {
            return some;
        }
        // A pair of ends counts once, though a circle may join them too.
        List<List<Atom>> all = new ArrayList<>(
                context.counted() ? Lists.map(some, each -> both(each, List.of(new Atom.Differ(from, to)))) : some);
        all.add(
                given
                        ? List.of(new Atom.Same(from, to))
                        : List.of(new Atom.Same(from, to), new Atom.Node(from, context.source(), false)));
        return all;
    }

    /** The ways to go once along the repeated path that pass at least one triple. */
    private List<List<Atom>> steps(Cell from, PropertyPath.Repeat repeat, Cell to, Atom.Source source) {
        return between(from, repeat.path(), to, false, new Normalizer.Context(source, Branch.EMPTY, false)).stream()
                .filter(each -> each.stream().anyMatch(Atom.Triple.class::isInstance))
                .toList();
    }

    /** The relation has only the paths from an end that is a constant, if either is. */
    private List<Atom> reachable(Cell from, PropertyPath.Repeat repeat, Cell to, Atom.Source source) {
        Cell start = from instanceof Cell.Fixed ? from : new Cell.Open();
        Cell end = to instanceof Cell.Fixed && start instanceof Cell.Open ? to : new Cell.Open();
        List<Object> key = List.of(
                repeat.path(),
                repeat.many(),
                source.shape(),
                start instanceof Cell.Fixed ? start : 0,
                end instanceof Cell.Fixed ? end : 0);
        HelperRelations.Relation relation = helpers.shared(key, source.columns().size() + 2, made -> {
            Atom.Source own = source.apart();
            List<Cell> ends = HelperRelations.columns(own, start, end);
            steps(start, repeat, end, own).forEach(step -> helpers.define(made, ends, step));
            Cell middle = new Cell.Open();
            boolean backwards = end instanceof Cell.Fixed;
            List<Atom> rest = made.read(
                    backwards
                            ? HelperRelations.columns(own, middle, end)
                            : HelperRelations.columns(own, start, middle));
            for (List<Atom> step : !repeat.many()
                    ? List.<List<Atom>>of()
                    : backwards ? steps(start, repeat, middle, own) : steps(middle, repeat, end, own)) {
                helpers.define(made, ends, backwards ? both(step, rest) : both(rest, step));
            }
        });
        return both(
                relation.read(HelperRelations.columns(source, from, to)),
                List.of(new Atom.Node(from, source, true), new Atom.Node(to, source, true)));
    }
}
