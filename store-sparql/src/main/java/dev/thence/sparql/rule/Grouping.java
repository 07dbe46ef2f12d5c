package dev.thence.sparql.rule;

import com.google.common.collect.Streams;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts helper relations in the place of a subquery that groups. Each aggregate whose value is used gets a relation from the keys to that
 * value. If the aggregates are only tested, and more rows cannot make a test false, one relation has just the keys that pass.
 */
final class Grouping {

    private final HelperRelations helpers;
    private final Atom.Grouped grouped;

    private Grouping(HelperRelations helpers, Atom.Grouped grouped) {
        this.helpers = helpers;
        this.grouped = grouped;
    }

    /**
     * A conjunction without such subqueries.
     *
     * @param wanted the cells that something outside it reads
     */
    static List<Atom> replaced(List<Atom> atoms, Collection<Cell> wanted, HelperRelations helpers) {
        List<Atom> rest = new ArrayList<>(atoms);
        for (Atom atom : atoms) {
            if (atom instanceof Atom.Grouped grouped) {
                int place = rest.indexOf(grouped);
                rest.remove(place);
                List<Atom> reads = new Grouping(helpers, grouped).reads(rest, wanted);
                rest.addAll(Math.min(place, rest.size()), reads);
            }
        }
        return rest;
    }

    /** It takes the tests that it makes itself out of the other atoms. */
    private List<Atom> reads(List<Atom> others, Collection<Cell> wanted) {
        Map<Atom, RuleFold.Test> tests = new LinkedHashMap<>();
        for (Atom atom : others) {
            RuleFold.Test test =
                    atom instanceof Atom.Formula formula && formula.target() == null ? test(formula) : null;
            if (test != null) {
                tests.put(atom, test);
            }
        }
        Set<Cell> used = new HashSet<>(wanted);
        Atom.allCells(others.stream().filter(atom -> !tests.containsKey(atom)).toList())
                .forEach(used::add);
        if (Collections.disjoint(used, grouped.results())) {
            others.removeAll(tests.keySet());
            return tests.isEmpty() ? keys() : passing(List.copyOf(tests.values()));
        }
        Atom.allCells(others).forEach(used::add);
        return IntStream.range(0, grouped.results().size())
                .filter(i -> used.contains(grouped.results().get(i)))
                .mapToObj(this::value)
                .flatMap(List::stream)
                .toList();
    }

    /** Null unless a filter compares one of the aggregates with a constant, in the direction in which more rows keep it true. */
    private RuleFold.@Nullable Test test(Atom.Formula filter) {
        Expression condition = filter.expression();
        int result = filter.inputs().size() == 1
                ? grouped.results().indexOf(filter.cells().get(0))
                : -1;
        boolean greater = condition.is(Builtin.GREATER) || condition.is(Builtin.GREATER_OR_EQUAL);
        if (result < 0 || !(greater || condition.is(Builtin.LESS) || condition.is(Builtin.LESS_OR_EQUAL))) {
            return null;
        }
        boolean first = condition.arguments().get(0) instanceof Variable;
        Aggregate aggregate = grouped.group().aggregates().get(result);
        boolean grows = RuleFold.isCount(aggregate)
                || aggregate.kind() == Aggregate.Kind.SUM
                || aggregate.kind() == Aggregate.Kind.MAX;
        boolean monotone = condition.arguments().get(first ? 0 : 1) instanceof Variable
                && condition.arguments().get(first ? 1 : 0).variables().isEmpty()
                && (greater == first ? grows : aggregate.kind() == Aggregate.Kind.MIN);
        return monotone ? new RuleFold.Test(aggregate, condition) : null;
    }

    private List<Cell> keysOf(Branch row) {
        return Lists.map(grouped.group().keys(), key -> row.cell(key.number()));
    }

    private List<Atom> keys() {
        return grouped.keys().isEmpty()
                ? List.of()
                : relation(
                                "keys",
                                grouped.keys().size(),
                                made -> grouped.rows().forEach(row -> helpers.define(made, keysOf(row), row.atoms())))
                        .read(grouped.keys());
    }

    private List<Atom> passing(List<RuleFold.Test> tests) {
        return relation(tests, grouped.keys().size(), made -> define(made, tests))
                .read(grouped.keys());
    }

    private List<Atom> value(int result) {
        List<Cell> columns = new ArrayList<>(grouped.keys());
        columns.add(grouped.results().get(result));
        List<RuleFold.Test> plain =
                List.of(new RuleFold.Test(grouped.group().aggregates().get(result), null));
        return relation(result, columns.size(), made -> define(made, plain)).read(columns);
    }

    private HelperRelations.Relation relation(Object what, int width, Consumer<HelperRelations.Relation> definition) {
        return helpers.shared(List.of(grouped.group(), grouped.source(), what), width, definition);
    }

    private void define(HelperRelations.Relation relation, List<RuleFold.Test> tests) {
        VarSet read = VarSet.EMPTY;
        for (RuleFold.Test test : tests) {
            for (Expression argument : test.aggregate().arguments()) {
                read = read.union(argument.variables());
            }
        }
        List<Cell> columns = Cell.open(relation.width());
        List<Cell> keys = columns.subList(0, grouped.keys().size());
        List<Cell> arguments = Cell.open(read.size());
        List<List<Atom>> rows = new ArrayList<>();
        for (Branch row : grouped.rows()) {
            List<Atom> atoms = new ArrayList<>(row.atoms());
            Streams.forEachPair(keys.stream(), keysOf(row).stream(), (key, own) -> atoms.add(new Atom.Same(key, own)));
            Streams.forEachPair(
                    arguments.stream(),
                    row.cells(read).values().stream(),
                    (each, own) -> atoms.add(new Atom.Same(each, own)));
            rows.add(atoms);
        }
        Cell node = new Cell.Open();
        new RuleLowering(helpers)
                .addAggregate(
                        relation.triple(columns, node),
                        relation.packing(columns, node),
                        rows,
                        keys,
                        arguments,
                        RuleFold.supplier(tests, read));
    }
}
