package dev.thence.sparql.parse;

import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.parse.Lexer.Kind;
import dev.thence.term.xsd.Decimals;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the projection and the solution modifiers of one query or subquery, and applies them as section 18.2.4 does.
 */
final class SelectParser {
    private record Item(Variable variable, @Nullable Expression expression, int offset) {}

    private final TermParser terms;
    private final Lexer in;
    private final PatternParser patterns;
    private final List<Aggregate> aggregates = new ArrayList<>();
    private final ExpressionParser expressions;
    private final List<Item> items = new ArrayList<>();
    private boolean selects;
    private boolean distinct;

    /** Where the star of {@code SELECT *} is, or -1. */
    private int star = -1;

    private List<Variable> projected = List.of();
    private final List<Item> groupKeys = new ArrayList<>();
    private final List<Expression> having = new ArrayList<>();
    private final List<Expression> sortKeys = new ArrayList<>();
    private final BitSet descending = new BitSet();

    SelectParser(TermParser terms, PatternParser patterns) {
        this.terms = terms;
        this.in = terms.in;
        this.patterns = patterns;
        this.expressions = patterns.expressions(aggregates);
    }

    /** Known once the modifiers have been read. */
    List<Variable> projected() {
        return projected;
    }

    /** What follows the keyword {@code SELECT}. */
    void projection() {
        selects = true;
        distinct = in.accept("DISTINCT") || in.accept("REDUCED");
        if (in.is("*")) {
            star = in.start;
            in.next();
            return;
        }
        while (in.kind == Kind.VARIABLE || in.is("(")) {
            Expression expression = in.accept("(") ? expressions.expression() : null;
            if (expression != null) {
                in.expect("AS");
            }
            int start = in.start;
            items.add(new Item(terms.variable(), expression, start));
            if (expression != null) {
                in.expect(")");
            }
        }
        if (items.isEmpty()) {
            throw in.expected("\"*\", a variable, or an expression in brackets such as (COUNT(*) AS ?n)");
        }
    }

    /** Reads what follows the pattern, and gives the whole. */
    Pattern modifiers(Pattern where) {
        groupClause();
        if (in.accept("HAVING")) {
            do {
                having.add(expressions.condition());
            } while (expressions.atConstraint());
        }
        orderClause();
        long limit = in.accept("LIMIT") ? count() : -1;
        long offset = in.accept("OFFSET") ? count() : 0;
        limit = limit < 0 && in.accept("LIMIT") ? count() : limit;
        Pattern.Values values =
                in.is("VALUES") || in.is("BINDINGS") ? terms.dataBlock(in.take().equals("BINDINGS")) : null;

        boolean grouped = !groupKeys.isEmpty() || !aggregates.isEmpty();
        Pattern pattern = ordered(extended(grouped ? grouped(where) : where, values, grouped));
        if (selects) {
            projected = star >= 0
                    ? terms.variables.named(pattern.scope().possible())
                    : new ArrayList<>(new LinkedHashSet<>(Lists.map(items, Item::variable)));
            pattern = new Pattern.Project(pattern, projected);
            pattern = distinct ? new Pattern.Distinct(pattern) : pattern;
        }
        return limit < 0 && offset == 0
                ? pattern
                : new Pattern.Slice(pattern, offset, limit < 0 ? Long.MAX_VALUE : limit);
    }

    private void groupClause() {
        if (!in.accept("GROUP")) {
            return;
        }
        in.expect("BY");
        ExpressionParser keys = patterns.expressions(null);
        do {
            int start = in.start;
            boolean bracketed = in.accept("(");
            Expression key =
                    bracketed ? keys.expression() : in.kind == Kind.VARIABLE ? terms.variable() : keys.constraint();
            Variable name = bracketed && in.accept("AS")
                    ? terms.variable()
                    : key instanceof Variable itself ? itself : terms.variables.fresh();
            if (bracketed) {
                in.expect(")");
            }
            groupKeys.add(new Item(name, key.equals(name) ? null : key, start));
        } while (in.kind == Kind.VARIABLE || keys.atConstraint());
    }

    private void orderClause() {
        if (!in.accept("ORDER")) {
            return;
        }
        in.expect("BY");
        do {
            if (in.is("ASC") || in.is("DESC")) {
                descending.set(sortKeys.size(), in.take().equals("DESC"));
                if (!in.is("(")) {
                    throw in.expected("\"(\"");
                }
            }
            sortKeys.add(in.kind == Kind.VARIABLE ? terms.variable() : expressions.constraint());
        } while (in.kind == Kind.VARIABLE || in.is("ASC") || in.is("DESC") || expressions.atConstraint());
    }

    private long count() {
        if (in.kind != Kind.INTEGER || in.isSignedNumber()) {
            throw in.expected("a whole number");
        }
        return Decimals.parse(in.take()).min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
    }

    private Pattern grouped(Pattern where) {
        if (star >= 0) {
            throw in.error(star, "found \"*\", but a query that groups must list what it selects");
        }
        VarSet inScope = where.scope().possible();
        Set<Variable> keys = new LinkedHashSet<>();
        List<Step> before = new ArrayList<>();
        List<Step> after = new ArrayList<>();
        VarSet named = VarSet.of(Lists.map(items, Item::variable));
        for (Item key : groupKeys) {
            // A key may take the name of a variable that the grouping hides, as in GROUP BY (STR(?x) AS ?x).
            Variable column =
                    key.expression != null && inScope.contains(key.variable) ? terms.variables.fresh() : key.variable;
            if (key.expression != null) {
                before.add(new Step.Extend(column, key.expression));
                inScope = inScope.with(column);
            }
            if (!column.equals(key.variable)) {
                after.add(new Step.Extend(key.variable, column));
            }
            keys.add(column);
            named = named.with(key.variable);
        }
        VarSet hidden = inScope.minus(named);
        having.replaceAll(condition -> sampled(condition, hidden));
        sortKeys.replaceAll(key -> sampled(key, hidden));
        aggregates.replaceAll(each -> each.kind() == Aggregate.Kind.COUNT_ROWS && each.distinct()
                ? each.withArguments(
                        List.copyOf(terms.variables.named(where.scope().possible())))
                : each);
        return new Pattern.Group(where.then(before), List.copyOf(keys), aggregates).then(after);
    }

    /** Outside an aggregate, a variable that is not a key stands for a sample of its values. */
    private Expression sampled(Expression expression, VarSet hidden) {
        return expression.rewrite(part -> {
            if (!(part instanceof Variable variable && hidden.contains(variable))) {
                return part;
            }
            Variable sample = terms.variables.fresh();
            aggregates.add(new Aggregate(sample, Aggregate.Kind.SAMPLE, false, List.of(part), ""));
            return sample;
        });
    }

    /**
     * Applies {@code HAVING}, {@code VALUES} and the selected expressions. A condition may use their names, and then
     * waits for them.
     */
    private Pattern extended(Pattern input, Pattern.@Nullable Values values, boolean grouped) {
        VarSet before = values == null
                ? input.scope().possible()
                : input.scope().possible().union(values.scope().possible());
        VarSet inScope = before;
        List<Step> steps = new ArrayList<>(values == null ? List.of() : List.of(new Step.Join(values)));
        for (Item item : items) {
            if (grouped) {
                requireGrouped(item, inScope);
            }
            if (item.expression != null) {
                if (inScope.contains(item.variable)) {
                    throw in.error(
                            item.offset,
                            "found " + item.variable
                                    + ", which is in use already, but expected a new variable after AS");
                }
                steps.add(new Step.Extend(item.variable, item.expression));
                inScope = inScope.with(item.variable);
            }
        }
        for (Expression condition : having) {
            steps.add(
                    condition.variables().intersects(inScope.minus(before)) ? steps.size() : 0,
                    new Step.Filter(condition));
        }
        return input.then(steps);
    }

    private void requireGrouped(Item item, VarSet inScope) {
        Objects.requireNonNullElse(item.expression, item.variable).rewrite(part -> {
            if (part instanceof Variable variable && !inScope.contains(variable)) {
                throw in.error(
                        item.offset, variable + " is selected, but is neither in GROUP BY nor inside an aggregate");
            }
            return part;
        });
    }

    private Pattern ordered(Pattern input) {
        List<Step> computed = new ArrayList<>();
        List<Pattern.SortKey> keys = new ArrayList<>();
        for (Expression key : sortKeys) {
            Variable variable = key instanceof Variable itself ? itself : terms.variables.fresh();
            if (!variable.equals(key)) {
                computed.add(new Step.Extend(variable, key));
            }
            keys.add(new Pattern.SortKey(variable, descending.get(keys.size())));
        }
        return keys.isEmpty() ? input : new Pattern.OrderBy(input.then(computed), keys);
    }
}
