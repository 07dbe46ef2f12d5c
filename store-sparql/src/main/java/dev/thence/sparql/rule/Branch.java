package dev.thence.sparql.rule;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import dev.thence.sparql.algebra.VarSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One alternative of a pattern in disjunctive normal form. Its solutions are those of its atoms.
 *
 * @param variables the cell of each variable that it may bind, by number
 * @param optional the cells that may hold {@link Cell#UNBOUND}
 */
record Branch(List<Atom> atoms, NavigableMap<Integer, Cell> variables, Set<Cell> optional) {

    static final Branch EMPTY = new Branch(List.of(), Collections.emptyNavigableMap(), Set.of());

    Cell cell(int variable) {
        return variables.getOrDefault(variable, Cell.UNBOUND);
    }

    NavigableMap<Integer, Cell> cells(VarSet wanted) {
        NavigableMap<Integer, Cell> cells = new TreeMap<>();
        IntStream.of(wanted.numbers()).forEach(variable -> cells.put(variable, cell(variable)));
        return cells;
    }

    Branch and(Atom atom) {
        return and(List.of(atom));
    }

    Branch and(List<Atom> more) {
        return new Branch(Stream.concat(atoms.stream(), more.stream()).toList(), variables, optional);
    }

    /** Gives a variable a cell, which must agree with the one that it has. */
    Branch binding(int variable, Cell cell, boolean mayBeUnbound) {
        Cell own = variables.get(variable);
        if (own != null || cell.equals(Cell.UNBOUND)) {
            return own == null || own.equals(cell) || cell.equals(Cell.UNBOUND) ? this : and(new Atom.Same(own, cell));
        }
        NavigableMap<Integer, Cell> more = new TreeMap<>(variables);
        more.put(variable, cell);
        return new Branch(
                atoms, more, mayBeUnbound ? Sets.union(optional, Set.of(cell)).immutableCopy() : optional);
    }

    /** No variable that both have may be optional in either. */
    Branch join(Branch other) {
        Branch joined = and(other.atoms);
        for (Map.Entry<Integer, Cell> each : other.variables.entrySet()) {
            joined = joined.binding(each.getKey(), each.getValue(), other.optional.contains(each.getValue()));
        }
        return joined;
    }

    Branch keeping(IntPredicate wanted) {
        return new Branch(atoms, new TreeMap<>(Maps.filterKeys(variables, wanted::test)), optional);
    }

    Branch withoutAtoms() {
        return new Branch(List.of(), variables, optional);
    }

    /** Its solutions in which a cell is bound. */
    Branch whereBound(Cell cell) {
        return optional.contains(cell)
                ? new Branch(
                                atoms,
                                variables,
                                Sets.difference(optional, Set.of(cell)).immutableCopy())
                        .and(new Atom.Differ(cell, Cell.UNBOUND))
                : this;
    }

    /** Those in which an optional cell is not. */
    Branch whereUnbound(Cell cell) {
        return keeping(variable -> !cell(variable).equals(cell)).and(new Atom.Same(cell, Cell.UNBOUND));
    }
}
