package dev.thence.query;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.query.algebra.And;
import org.eclipse.rdf4j.query.algebra.ArbitraryLengthPath;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.Service;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;

/** Compiles joins with the filters above them: gathers the triple patterns, orders the rest, and filters early. */
final class Joins {
    /** Longer VALUES lists are looked up by hash when something comes before them. */
    private static final int SHORT_LIST = 16;

    private final Evaluation evaluation;
    private final Compiler compiler;
    private final Expressions expressions;

    Joins(Evaluation evaluation, Compiler compiler, Expressions expressions) {
        this.evaluation = evaluation;
        this.compiler = compiler;
        this.expressions = expressions;
    }

    Operator compile(TupleExpr expr, List<ValueExpr> conditions, Scope scope) {
        List<ValueExpr> pending = new ArrayList<>(conditions);
        TupleExpr body = expr;
        for (; body instanceof Filter filter; body = filter.getArg()) {
            split(filter.getCondition(), pending);
        }
        Operator result =
                body instanceof LeftJoin optional ? leftJoin(optional, pending, scope) : join(body, pending, scope);
        for (ValueExpr condition : pending) {
            result = Operators.each(evaluation, "Filter", result, expressions.test(condition, scope.after(body)));
        }
        return result;
    }

    private static void split(ValueExpr condition, List<ValueExpr> parts) {
        if (condition instanceof And and) {
            split(and.getLeftArg(), parts);
            split(and.getRightArg(), parts);
        } else {
            parts.add(condition);
        }
    }

    /** Removes and returns the conditions that need only these variables. */
    private static List<ValueExpr> take(List<ValueExpr> pending, Set<String> bound) {
        List<ValueExpr> taken = new ArrayList<>();
        pending.removeIf(condition -> Expressions.isPure(condition)
                && bound.containsAll(Variables.mentioned(condition))
                && taken.add(condition));
        return taken;
    }

    private Operator leftJoin(LeftJoin join, List<ValueExpr> pending, Scope scope) {
        TupleExpr left = join.getLeftArg();
        Operator first = compile(left, take(pending, Variables.certain(left)), scope);
        List<ValueExpr> conditions = new ArrayList<>();
        if (join.hasCondition()) {
            split(join.getCondition(), conditions);
        }
        Scope after = scope.after(left);
        Operator second = join(join.getRightArg(), conditions, after);
        for (ValueExpr condition : conditions) {
            second = Operators.each(
                    evaluation, "Filter", second, expressions.test(condition, after.after(join.getRightArg())));
        }
        return Operators.join(evaluation, List.of(first, Operators.optional(evaluation, second)));
    }

    static List<TupleExpr> operands(TupleExpr expr) {
        List<TupleExpr> operands = new ArrayList<>();
        ArrayDeque<TupleExpr> unseen = new ArrayDeque<>(List.of(expr));
        while (!unseen.isEmpty()) {
            TupleExpr next = unseen.pop();
            if (next instanceof Join join) {
                unseen.push(join.getRightArg());
                unseen.push(join.getLeftArg());
            } else if (!(next instanceof SingletonSet)) {
                operands.add(next);
            }
        }
        return operands;
    }

    private Operator join(TupleExpr expr, List<ValueExpr> pending, Scope outer) {
        List<TupleExpr> operands = operands(expr);
        List<StatementPattern> patterns = new ArrayList<>();
        operands.removeIf(operand -> operand instanceof StatementPattern pattern && patterns.add(pattern));
        List<Operator> parts = new ArrayList<>();
        List<SearchPattern> searches = SearchPattern.extract(patterns);
        Scope scope = outer;
        while (!operands.isEmpty() || !patterns.isEmpty() || !searches.isEmpty()) {
            // A search goes first, unless something else has to say what to search for.
            if (!searches.isEmpty()
                    && (searches.get(0).isReady(scope.sure()) || (operands.isEmpty() && patterns.isEmpty()))) {
                SearchPattern search = searches.remove(0);
                parts.add(new TextSearch(evaluation, search, scope));
                scope = scope.after(search.variables(), search.variables());
                continue;
            }
            int next = choose(operands, patterns, scope);
            if (next < 0) {
                List<StatementPattern> connected = takeConnected(patterns, operands, scope);
                Set<String> bound = new HashSet<>();
                connected.forEach(pattern -> bound.addAll(Variables.certain(pattern)));
                basicPattern(connected, take(pending, bound), scope, parts);
                scope = scope.after(bound, bound);
            } else {
                TupleExpr operand = operands.remove(next);
                boolean hashed = operand instanceof BindingSetAssignment values
                        && values.getBindingSets() instanceof Collection<?> rows
                        && rows.size() > SHORT_LIST
                        && scope.repeated();
                parts.add(hashed ? compiler.hashJoin(operand, scope) : compiler.compile(operand, scope));
                scope = scope.after(operand);
            }
        }
        return Operators.join(evaluation, parts);
    }

    /** The operand to join next, or -1 for triple patterns: first what bindings cannot help, last what needs them. */
    private static int choose(List<TupleExpr> operands, List<StatementPattern> patterns, Scope scope) {
        int best = -1;
        int bestRank = patterns.isEmpty()
                ? Integer.MAX_VALUE
                : patterns.stream().anyMatch(pattern -> touches(pattern, scope)) ? 2 : 4;
        for (int i = 0; i < operands.size(); i++) {
            TupleExpr operand = operands.get(i);
            int rank;
            if (operand instanceof BindingSetAssignment
                    || operand instanceof Slice
                    || (operand instanceof Extension extension && extension.getArg() instanceof SingletonSet)) {
                rank = scope.maybe().isEmpty() || touches(operand, scope) || operands.size() == 1 ? 0 : 5;
            } else if (Variables.contains(operand, node -> node instanceof Service)) {
                rank = 7;
            } else if (operand instanceof ArbitraryLengthPath path) {
                rank = touches(path, scope)
                        ? 3
                        : path.getSubjectVar().hasValue() || path.getObjectVar().hasValue() ? 3 : 6;
            } else {
                rank = touches(operand, scope)
                                || operand instanceof LeftJoin
                                || operand instanceof Extension
                                || operand instanceof Difference
                        ? 3
                        : 5;
            }
            if (rank < bestRank) {
                best = i;
                bestRank = rank;
            }
        }
        return best;
    }

    private static boolean touches(TupleExpr expr, Scope scope) {
        return !scope.maybe().isEmpty() && !Collections.disjoint(Variables.possible(expr), scope.maybe());
    }

    /** Patterns that only another operand links are kept apart, or they would be joined as a product. */
    private static List<StatementPattern> takeConnected(
            List<StatementPattern> patterns, List<TupleExpr> others, Scope scope) {
        List<StatementPattern> taken = new ArrayList<>();
        if (others.isEmpty()) {
            taken.addAll(patterns);
            patterns.clear();
            return taken;
        }
        Set<String> reached = new HashSet<>(scope.maybe());
        if (patterns.stream().noneMatch(pattern -> touches(pattern, scope))) {
            taken.add(patterns.remove(0));
        }
        do {
            taken.forEach(pattern -> reached.addAll(Variables.certain(pattern)));
        } while (patterns.removeIf(
                pattern -> !Collections.disjoint(Variables.certain(pattern), reached) && taken.add(pattern)));
        return taken;
    }

    private void basicPattern(
            List<StatementPattern> patterns, List<ValueExpr> conditions, Scope scope, List<Operator> parts) {
        List<BasicPattern.Test> tests = new ArrayList<>();
        for (ValueExpr condition : conditions) {
            if (condition instanceof Compare compare
                    && compare.getOperator() == Compare.CompareOp.EQ
                    && compare.getLeftArg() instanceof Var variable
                    && !variable.hasValue()
                    && compare.getRightArg() instanceof ValueConstant constant
                    && constant.getValue().isIRI()) {
                int slot = scope.slot(variable);
                parts.add(Operators.choices(
                        evaluation,
                        "Bind ?" + variable.getName(),
                        1,
                        only -> evaluation.row.unify(slot, constant.getValue())));
            } else {
                tests.add(new BasicPattern.Test(
                        IntList.of(scope.slots(Variables.mentioned(condition))), expressions.test(condition, scope)));
            }
        }
        List<Atom> atoms = new ArrayList<>();
        for (StatementPattern pattern : patterns) {
            int graph = GraphScope.slot(pattern.getContextVar(), scope);
            int[] slots = {
                scope.slot(pattern.getSubjectVar()),
                scope.slot(pattern.getPredicateVar()),
                scope.slot(pattern.getObjectVar()),
                graph
            };
            atoms.add(new Atom(
                    evaluation, graph == Scope.DEFAULT_GRAPH ? Arrays.copyOf(slots, 3) : slots, () -> label(pattern)));
        }
        parts.add(new BasicPattern(evaluation, atoms, tests));
    }

    private static String label(StatementPattern pattern) {
        return pattern.getVarList().stream()
                .map(term -> term.hasValue()
                        ? NTriplesUtil.toNTriplesString(term.getValue())
                        : term.isAnonymous() ? "[]" : "?" + term.getName())
                .collect(Collectors.joining(" "));
    }
}
