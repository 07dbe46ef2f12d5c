package dev.thence.sparql.rule;

import dev.thence.reason.rules.model.Rule;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One condition of a rule's body in normal form. */
sealed interface Atom {

    /** The cells that it reads or binds, without those that only the atoms within it have. */
    List<Cell> cells();

    /**
     * Where triples are looked for.
     *
     * @param graph a named graph, or null for all graphs with the rules' own conclusions
     */
    record Source(@Nullable Cell graph, boolean asserted) {
        static final Source ALL = new Source(null, false);

        /** The graph as a column of a helper relation, if it is a variable. */
        List<Cell> columns() {
            return graph instanceof Cell.Open ? List.of(graph) : List.of();
        }

        /** The same with a variable of its own, for the definition of a helper relation. */
        Source apart() {
            return graph instanceof Cell.Open ? new Source(new Cell.Open(), asserted) : this;
        }

        /** Equal for the sources that can share a helper relation. */
        Source shape() {
            return graph instanceof Cell.Open ? new Source(Cell.UNIT, asserted) : this;
        }
    }

    record Triple(Cell s, Cell p, Cell o, Source source) implements Atom {
        @Override
        public List<Cell> cells() {
            return source.graph == null ? List.of(s, p, o) : List.of(s, p, o, source.graph);
        }

        boolean isHidden() {
            return p instanceof Cell.Fixed fixed && fixed.constant() instanceof Rule.HiddenId;
        }
    }

    /**
     * A term is the subject or the object of some triple, as the ends of a path of no steps must be.
     *
     * @param known whether other atoms make sure of that
     */
    record Node(Cell term, Source source, boolean known) implements Atom {
        @Override
        public List<Cell> cells() {
            return source.graph == null ? List.of(term) : List.of(term, source.graph);
        }
    }

    record Same(Cell a, Cell b) implements Atom {
        @Override
        public List<Cell> cells() {
            return List.of(a, b);
        }
    }

    record Differ(Cell a, Cell b) implements Atom {
        @Override
        public List<Cell> cells() {
            return List.of(a, b);
        }
    }

    /**
     * A filter, or with a target an assignment.
     *
     * @param inputs a cell for each of the expression's variables, by number
     */
    record Formula(
            Expression expression,
            NavigableMap<Integer, Cell> inputs,
            @Nullable Cell target) implements Atom {
        @Override
        public List<Cell> cells() {
            return Stream.concat(inputs.values().stream(), Stream.ofNullable(target))
                    .toList();
        }
    }

    /** A blank node that is named after a text and some terms. */
    record NewNode(String seed, List<Cell> inputs, Cell target) implements Atom {
        @Override
        public List<Cell> cells() {
            return Stream.concat(inputs.stream(), Stream.of(target)).toList();
        }
    }

    record Tuple(Cell node, List<Cell> parts) implements Atom {
        @Override
        public List<Cell> cells() {
            return Stream.concat(parts.stream(), Stream.of(node)).toList();
        }
    }

    record Exists(List<List<Atom>> branches, boolean negated) implements Atom {
        @Override
        public List<Cell> cells() {
            return List.of();
        }
    }

    /** A row of a subquery that groups, with a result for each of its aggregates. */
    record Grouped(Pattern.Group group, Source source, List<Branch> rows, List<Cell> keys, List<Cell> results)
            implements Atom {
        @Override
        public List<Cell> cells() {
            return Stream.concat(keys.stream(), results.stream()).toList();
        }
    }

    /** The cells of some atoms and of all the atoms within them, as often as they occur. */
    static Stream<Cell> allCells(List<Atom> atoms) {
        return atoms.stream()
                .flatMap(atom -> atom instanceof Exists exists
                        ? exists.branches.stream().flatMap(Atom::allCells)
                        : atom.cells().stream());
    }
}
