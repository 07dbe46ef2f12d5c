package dev.thence.sparql.rule;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.PseudoGraph;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.sparql.parse.RuleText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Turns a pattern into alternatives that are each a conjunction. A {@code UNION} gives several. An {@code OPTIONAL} gives one with its
 * pattern, and one with that pattern's negation.
 */
final class Normalizer {

    private static final int MAX_BRANCHES = 1024;

    /** A longer table is a helper relation, so that it does not multiply the branches. */
    private static final int FEW_ROWS = 4;

    /**
     * What a pattern is matched in.
     *
     * @param outer the variables that an {@code EXISTS} sees from outside, none of which is optional
     * @param counted whether it matters how often a solution occurs, as in most aggregates
     */
    record Context(Atom.Source source, Branch outer, boolean counted) {
        static final Context TOP = new Context(Atom.Source.ALL, Branch.EMPTY, false);

        Context within(Branch seen) {
            return new Context(source, seen.withoutAtoms(), false);
        }
    }

    private final HelperRelations helpers;
    private final RulePaths paths;

    Normalizer(HelperRelations helpers) {
        this.helpers = helpers;
        this.paths = new RulePaths(helpers);
    }

    static <T> List<T> limited(List<T> branches) {
        if (branches.size() > MAX_BRANCHES) {
            throw new InputException("its UNIONs, OPTIONALs and paths make more than " + MAX_BRANCHES
                    + " combinations, which is the limit. Conclude a part of its pattern by a rule of its own");
        }
        return branches;
    }

    private static List<Branch> flatMap(List<Branch> branches, Function<Branch, List<Branch>> each) {
        List<Branch> all = new ArrayList<>();
        branches.forEach(branch -> {
            all.addAll(each.apply(branch));
            limited(all);
        });
        return all;
    }

    List<Branch> pattern(Pattern pattern, Context context) {
        if (pattern instanceof Pattern.Sequence sequence) {
            List<Branch> branches = List.of(context.outer);
            for (Step step : sequence.steps()) {
                branches = step instanceof Step.Join join
                                && join.pattern() instanceof Pattern.Triple triple
                                && triple.inTerm()
                        ? join(branches, List.of(tripleTerm(triple, sequence, context)), context)
                        : step(branches, step, context);
            }
            return branches;
        }
        if (pattern instanceof Pattern.Union union) {
            return limited(union.branches().stream()
                    .flatMap(each -> pattern(each, context).stream())
                    .toList());
        }
        if (pattern instanceof Pattern.Graph graph) {
            return graph(graph, context);
        }
        if (pattern instanceof Pattern.Triple triple) {
            Branch branch = withVariables(context.outer, triple.scope().certain());
            return List.of(branch.and(new Atom.Triple(
                    cell(triple.subject(), branch),
                    cell(triple.predicate(), branch),
                    cell(triple.object(), branch),
                    context.source)));
        }
        if (pattern instanceof Pattern.Path path) {
            Branch branch = withVariables(context.outer, path.scope().certain());
            boolean given = Stream.of(path.subject(), path.object())
                    .anyMatch(end -> !(end instanceof Variable variable)
                            || context.outer.variables().containsKey(variable.number()));
            return Lists.map(
                    paths.between(
                            cell(path.subject(), branch), path.path(), cell(path.object(), branch), given, context),
                    branch::and);
        }
        return join(
                List.of(context.outer),
                closed(pattern, new Context(context.source, Branch.EMPTY, context.counted)),
                context);
    }

    /** The parts of a triple term, which another pattern of the same group has for its object. */
    private Branch tripleTerm(Pattern.Triple parts, Pattern.Sequence group, Context context) {
        Branch branch = withVariables(context.outer, parts.scope().certain());
        return branch.and(
                new TripleTermAtoms(helpers, group, context.source.asserted()).of(parts, term -> cell(term, branch)));
    }

    private static Branch withVariables(Branch branch, VarSet variables) {
        Branch more = branch;
        for (int variable : variables.numbers()) {
            more = more.variables().containsKey(variable) ? more : more.binding(variable, new Cell.Open(), false);
        }
        return more;
    }

    private static Cell cell(Term term, Branch branch) {
        return term instanceof Variable variable ? branch.cell(variable.number()) : Cell.of(((Constant) term).value());
    }

    /** A pattern that sees no variable from outside. */
    private List<Branch> closed(Pattern pattern, Context context) {
        if (pattern instanceof Pattern.Values values) {
            return values(values);
        }
        if (pattern instanceof Pattern.Project project) {
            return Lists.map(
                    pattern(project.input(), context), each -> each.keeping(VarSet.of(project.variables())::contains));
        }
        if (pattern instanceof Pattern.OrderBy order) {
            return pattern(order.input(), context);
        }
        if (pattern instanceof Pattern.Distinct distinct) {
            return context.counted ? List.of(distinct(distinct, context.source)) : pattern(distinct.input(), context);
        }
        if (pattern instanceof Pattern.Group group) {
            return List.of(group(group, context.source));
        }
        throw new InputException(
                pattern instanceof Pattern.Slice
                        ? "a rule cannot have LIMIT or OFFSET, as which rows they keep is not defined by the data. For the greatest value, use MAX or NOT"
                        : "a rule cannot have SERVICE, as no commit would tell it of a change there. Load that data into the store");
    }

    private List<Branch> step(List<Branch> left, Step step, Context context) {
        if (step instanceof Step.Join join) {
            return join(left, pattern(join.pattern(), context), context);
        }
        if (step instanceof Step.Filter filter) {
            return flatMap(left, each -> filter(each, filter.condition(), context));
        }
        if (step instanceof Step.Extend extend) {
            return flatMap(left, each -> extend(each, extend.variable(), extend.expression(), context));
        }
        if (step instanceof Step.LeftJoin optional) {
            List<Branch> right = pattern(optional.pattern(), context);
            return flatMap(split(left, optional.pattern().scope().possible()), each -> {
                List<Branch> matches = join(List.of(each.withoutAtoms()), right, context);
                for (Expression condition : optional.conditions()) {
                    matches = flatMap(matches, match -> filter(match, condition, context));
                }
                List<Branch> both = new ArrayList<>(Lists.map(
                        matches,
                        match -> new Branch(each.and(match.atoms()).atoms(), match.variables(), match.optional())));
                both.add(each.and(new Atom.Exists(Lists.map(matches, Branch::atoms), true)));
                return both;
            });
        }
        Pattern excluded = ((Step.Minus) step).pattern();
        List<Branch> right = pattern(excluded, context.within(context.outer));
        return Lists.map(split(left, excluded.scope().possible()), each -> minus(each, right, context));
    }

    private static VarSet variablesOf(List<Branch> branches) {
        VarSet all = VarSet.EMPTY;
        for (Branch branch : branches) {
            for (int variable : branch.variables().keySet()) {
                all = all.with(variable);
            }
        }
        return all;
    }

    /** The same solutions, in branches where each of some variables is either always bound or never. */
    private static List<Branch> split(List<Branch> branches, VarSet variables) {
        return split(branches, variables, UnaryOperator.identity());
    }

    private static List<Branch> split(List<Branch> branches, VarSet variables, UnaryOperator<Branch> ofUnbound) {
        List<Branch> parts = branches;
        for (int variable : variables.numbers()) {
            parts = flatMap(
                    parts,
                    each -> each.optional().contains(each.cell(variable))
                            ? List.of(
                                    each.whereBound(each.cell(variable)),
                                    ofUnbound.apply(each.whereUnbound(each.cell(variable))))
                            : List.of(each));
        }
        return parts;
    }

    /**
     * A solution whose expression has failed joins with every row of the other side. There is seldom any such, so they get a helper
     * relation, which spares each row of the other side a search for them.
     */
    private List<Branch> join(List<Branch> left, List<Branch> right, Context context) {
        boolean apart = context.outer.variables().isEmpty() && context.source.graph() == null;
        UnaryOperator<Branch> ofUnbound = apart ? helpers::stored : UnaryOperator.identity();
        List<Branch> others = split(right, variablesOf(left), ofUnbound);
        return flatMap(split(left, variablesOf(right), ofUnbound), each -> Lists.map(others, each::join));
    }

    private static Branch minus(Branch left, List<Branch> right, Context context) {
        VarSet shared = variablesOf(List.of(left)).minus(variablesOf(List.of(context.outer)));
        List<List<Atom>> excluded = split(right, shared).stream()
                .filter(each -> variablesOf(List.of(each)).intersects(shared))
                .map(each -> left.withoutAtoms().join(each).atoms())
                .toList();
        return excluded.isEmpty() ? left : left.and(new Atom.Exists(excluded, true));
    }

    private static boolean hasExists(Expression expression) {
        return expression.anyPart(Expression.Exists.class::isInstance);
    }

    private List<Branch> filter(Branch branch, Expression condition, Context context) {
        if (condition.is(Builtin.AND)) {
            List<Branch> kept = List.of(branch);
            for (Expression part : condition.arguments()) {
                kept = flatMap(kept, each -> filter(each, part, context));
            }
            return kept;
        }
        if (condition.is(Builtin.OR) && hasExists(condition) && !context.counted) {
            return limited(condition.arguments().stream()
                    .flatMap(part -> filter(branch, part, context).stream())
                    .toList());
        }
        boolean negated = condition.is(Builtin.NOT);
        Expression tested = negated ? condition.arguments().get(0) : condition;
        if (tested instanceof Expression.Exists exists) {
            return exists(branch, exists, negated, context);
        }
        if (tested.is(Builtin.BOUND) && tested.arguments().get(0) instanceof Variable variable) {
            return split(List.of(branch), VarSet.EMPTY.with(variable)).stream()
                    .filter(each -> each.variables().containsKey(variable.number()) != negated)
                    .toList();
        }
        return hasExists(condition)
                ? byCases(branch, condition, context, (each, rest) -> filter(each, rest, context))
                : List.of(branch.and(new Atom.Formula(condition, branch.cells(condition.variables()), null)));
    }

    /** Goes on once where an expression's first {@code EXISTS} is true, and once where it is false. */
    private List<Branch> byCases(
            Branch branch, Expression expression, Context context, BiFunction<Branch, Expression, List<Branch>> rest) {
        List<Expression.Exists> tests = new ArrayList<>();
        expression.anyPart(part -> part instanceof Expression.Exists exists && tests.add(exists));
        List<Branch> cases = new ArrayList<>();
        for (Constant truth : List.of(Constant.TRUE, Constant.FALSE)) {
            Expression decided = expression.rewrite(part -> part.equals(tests.get(0)) ? truth : part);
            cases.addAll(flatMap(
                    exists(branch, tests.get(0), truth.equals(Constant.FALSE), context),
                    each -> rest.apply(each, decided)));
        }
        return limited(cases);
    }

    /** Where rows are not counted, a pattern that must exist is simply joined, and so may be recursive. */
    private List<Branch> exists(Branch branch, Expression.Exists exists, boolean negated, Context context) {
        return flatMap(split(List.of(branch), exists.variables()), each -> {
            List<List<Atom>> inner = Lists.map(
                    pattern(exists.pattern(), context.within(each.keeping(exists.variables()::contains))),
                    Branch::atoms);
            return negated || context.counted
                    ? List.of(each.and(new Atom.Exists(inner, negated)))
                    : Lists.map(inner, each::and);
        });
    }

    private List<Branch> extend(Branch branch, Variable variable, Expression expression, Context context) {
        if (hasExists(expression)) {
            return byCases(branch, expression, context, (each, rest) -> extend(each, variable, rest, context));
        }
        Cell value = expression instanceof Term term ? cell(term, branch) : new Cell.Open();
        Branch computed = expression instanceof Term
                ? branch
                : branch.and(new Atom.Formula(expression, branch.cells(expression.variables()), value));
        Branch result = Branch.EMPTY.binding(
                variable.number(),
                value,
                !(expression instanceof Term) || branch.optional().contains(value));
        return branch.variables().containsKey(variable.number())
                ? Lists.map(split(List.of(result), VarSet.EMPTY.with(variable)), computed::join)
                : List.of(computed.join(result));
    }

    private List<Branch> graph(Pattern.Graph graph, Context context) {
        if (graph.name().equals(RuleText.ASSERTED)) {
            return pattern(
                    graph.pattern(),
                    new Context(new Atom.Source(context.source.graph(), true), context.outer, context.counted));
        }
        if (graph.name() instanceof Constant name
                && (PseudoGraph.isReserved(name.value()) || QueryDataset.isUnnamedGraph(name.value()))) {
            throw new InputException("a rule cannot read the special graph <" + name.value()
                    + ">. For the asserted triples, write WHERE DATA or NOT DATA");
        }
        Branch named = withVariables(context.outer, VarSet.EMPTY.with(graph.name()));
        Cell name = cell(graph.name(), named);
        Atom.Source source = new Atom.Source(name, context.source.asserted());
        List<Branch> inside = Lists.map(
                pattern(graph.pattern(), new Context(source, context.outer, context.counted)),
                each -> each.atoms().stream()
                                .anyMatch(atom -> atom instanceof Atom.Triple triple
                                        && triple.source().equals(source))
                        ? each
                        : each.and(helpers.graphs(source)));
        return Lists.map(split(inside, VarSet.EMPTY.with(graph.name())), named::join);
    }

    private List<Branch> values(Pattern.Values values) {
        List<Branch> rows = new ArrayList<>();
        for (List<@Nullable Value> row : values.rows()) {
            Branch branch = Branch.EMPTY;
            for (int i = 0; i < row.size(); i++) {
                Value term = row.get(i);
                branch = branch.binding(
                        values.variables().get(i).number(), term == null ? Cell.UNBOUND : Cell.of(term), false);
            }
            rows.add(branch);
        }
        return rows.size() <= FEW_ROWS ? rows : List.of(helpers.table(values, rows));
    }

    private Branch distinct(Pattern.Distinct distinct, Atom.Source source) {
        return helpers.distinct(
                distinct, source, own -> pattern(distinct.input(), new Context(own, Branch.EMPTY, false)));
    }

    private Branch group(Pattern.Group group, Atom.Source source) {
        if (source.graph() instanceof Cell.Open) {
            throw new InputException(
                    "a rule cannot group within GRAPH and a variable. Put the GRAPH inside the subquery, and group by its variable too");
        }
        boolean counted = group.aggregates().stream().anyMatch(RuleFold::counts);
        List<Branch> rows = pattern(group.input(), new Context(source, Branch.EMPTY, counted));
        Atom.Grouped grouped = new Atom.Grouped(
                group,
                source,
                rows,
                Cell.open(group.keys().size()),
                Cell.open(group.aggregates().size()));
        Branch branch = Branch.EMPTY.and(grouped);
        for (int i = 0; i < group.keys().size(); i++) {
            int key = group.keys().get(i).number();
            branch = branch.binding(key, grouped.keys().get(i), HelperRelations.isOptional(key, rows));
        }
        for (int i = 0; i < group.aggregates().size(); i++) {
            Aggregate aggregate = group.aggregates().get(i);
            branch = branch.binding(
                    aggregate.variable().number(), grouped.results().get(i), !RuleFold.isCount(aggregate));
        }
        return branch;
    }
}
