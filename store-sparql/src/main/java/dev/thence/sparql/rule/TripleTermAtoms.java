package dev.thence.sparql.rule;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a pattern inside a triple term becomes in a rule. Helper relations link each term that the pattern could match to
 * its subject and its object, so that a change to a triple finds the terms about it by a look-up.
 *
 * @param group the patterns among which the term is an object
 * @param asserted whether they read only asserted triples
 */
record TripleTermAtoms(HelperRelations helpers, Pattern.Sequence group, boolean asserted) {
    private static final List<Variable> ARGUMENTS =
            List.of(new Variable(0, "s"), new Variable(1, "p"), new Variable(2, "o"));

    /** That a cell has the value of a function for some other cells. */
    static Atom call(Builtin function, List<Cell> arguments, @Nullable Cell result) {
        NavigableMap<Integer, Cell> inputs = new TreeMap<>();
        arguments.forEach(argument -> inputs.put(inputs.size(), argument));
        return new Atom.Formula(
                new Expression.Call(function, List.copyOf(ARGUMENTS.subList(0, arguments.size()))), inputs, result);
    }

    List<Atom> of(Pattern.Triple parts, Function<Term, Cell> cells) {
        Term term = requireNonNull(parts.graph());
        Cell whole = cells.apply(term);
        List<Atom> atoms = new ArrayList<>(part(Builtin.SUBJECT, term, whole, cells.apply(parts.subject())));
        atoms.addAll(part(Builtin.OBJECT, term, whole, cells.apply(parts.object())));
        atoms.add(call(Builtin.PREDICATE, List.of(whole), cells.apply(parts.predicate())));
        return atoms;
    }

    private List<Atom> part(Builtin function, Term term, Cell whole, Cell part) {
        Pattern.Triple holder = group.steps().stream()
                .flatMap(step -> step instanceof Step.Join join
                                && join.pattern() instanceof Pattern.Triple triple
                                && triple.object().equals(term)
                        ? Stream.of(triple)
                        : Stream.empty())
                .findFirst()
                .orElse(null);
        if (holder == null) {
            return computed(function, whole, part);
        }
        return helpers.shared(List.of(function, term), 2, made -> {
                    List<Cell> columns = Cell.open(2);
                    List<Atom> body = new ArrayList<>(objects(holder, columns.get(0)));
                    body.addAll(computed(function, columns.get(0), columns.get(1)));
                    helpers.define(made, columns, body);
                })
                .read(List.of(whole, part));
    }

    private static List<Atom> computed(Builtin function, Cell whole, Cell part) {
        return List.of(call(Builtin.ISTRIPLE, List.of(whole), null), call(function, List.of(whole), part));
    }

    /** That a cell has an object which a pattern might match. */
    private List<Atom> objects(Pattern.Triple holder, Cell object) {
        if (holder.inTerm()) {
            return part(Builtin.OBJECT, requireNonNull(holder.graph()), new Cell.Open(), object);
        }
        Cell predicate = holder.predicate() instanceof Constant constant ? Cell.of(constant.value()) : new Cell.Open();
        return List.of(new Atom.Triple(new Cell.Open(), predicate, object, new Atom.Source(null, asserted)));
    }
}
