package dev.thence.sparql.translate;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.RemotePattern;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.AggregateOperator;
import org.eclipse.rdf4j.query.algebra.ArbitraryLengthPath;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.DescribeOperator;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.EmptySet;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.Intersection;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.MultiProjection;
import org.eclipse.rdf4j.query.algebra.Order;
import org.eclipse.rdf4j.query.algebra.OrderElem;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.ProjectionElem;
import org.eclipse.rdf4j.query.algebra.ProjectionElemList;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.Reduced;
import org.eclipse.rdf4j.query.algebra.Service;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TripleRef;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.TupleFunctionCall;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueExprTripleRef;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.ZeroLengthPath;
import org.jspecify.annotations.Nullable;

/** Translates RDF4J's tuple expressions, within one scope of variable names. */
final class Translator {
    private final Variables variables;
    private final Map<String, Variable> names = new HashMap<>();
    private final ExpressionTranslator expressions = new ExpressionTranslator(this);

    private Translator(Variables variables) {
        this.variables = variables;
    }

    static Query translate(TupleExpr root, @Nullable Dataset dataset) {
        TupleExpr expr = root instanceof QueryRoot top ? top.getArg() : root;
        Translator translator = new Translator(new Variables());
        Pattern pattern = translator.pattern(expr instanceof DescribeOperator describe ? describe.getArg() : expr);
        List<Variable> results = expr.getBindingNames().stream()
                .filter(translator.names::containsKey)
                .map(translator::variable)
                .toList();
        return new Query(
                expr instanceof DescribeOperator ? Query.Form.DESCRIBE : Query.Form.SELECT,
                pattern,
                results,
                List.of(),
                dataset,
                Map.of(),
                translator.variables.list());
    }

    Variable variable(String name) {
        return names.computeIfAbsent(name, variables::create);
    }

    Variable fresh() {
        return variables.fresh();
    }

    Term term(Var term) {
        return term.hasValue() ? new Constant(term.getValue()) : variable(term.getName());
    }

    /** A scope that has only some names in common with this one. */
    private Translator sharing(Collection<String> shared) {
        Translator inner = new Translator(variables);
        shared.forEach(name -> inner.names.put(name, variable(name)));
        return inner;
    }

    static InputException unsupported(QueryModelNode node) {
        return new InputException(
                node instanceof TripleRef || node instanceof ValueExprTripleRef
                        ? "RDF4J's parser has read this query as RDF-star, whose triple patterns mean something else in RDF 1.2. Prepare it through a ThenceRepository"
                        : "the query has an operator that is not supported: " + node.getSignature());
    }

    Pattern pattern(TupleExpr expr) {
        if (expr instanceof StatementPattern triple) {
            return new Pattern.Triple(
                    term(triple.getSubjectVar()),
                    term(triple.getPredicateVar()),
                    term(triple.getObjectVar()),
                    graph(triple.getScope(), triple.getContextVar()));
        }
        if (expr instanceof ArbitraryLengthPath path) {
            return new Pattern.Path(
                    term(path.getSubjectVar()),
                    PathTranslator.path(path),
                    term(path.getObjectVar()),
                    graph(path.getScope(), path.getContextVar()));
        }
        if (expr instanceof ZeroLengthPath path) {
            return new Pattern.Path(
                    term(path.getSubjectVar()),
                    PathTranslator.NO_STEPS,
                    term(path.getObjectVar()),
                    graph(path.getScope(), path.getContextVar()));
        }
        if (expr instanceof BindingSetAssignment values) {
            List<String> columns = List.copyOf(values.getBindingNames());
            List<List<@Nullable Value>> rows = new ArrayList<>();
            values.getBindingSets().forEach(row -> rows.add(Lists.map(columns, row::getValue)));
            return new Pattern.Values(Lists.map(columns, this::variable), rows);
        }
        if (expr instanceof SingletonSet || expr instanceof EmptySet) {
            return expr instanceof SingletonSet ? Pattern.unit() : new Pattern.Values(List.of(), List.of());
        }
        if (expr instanceof TupleFunctionCall call) {
            List<Term> arguments = Lists.map(call.getArgs(), argument -> {
                if (expressions.translate(argument) instanceof Term term) {
                    return term;
                }
                throw new InputException(
                        "the arguments of the tuple function <" + call.getURI() + "> must be variables or constants");
            });
            return new Pattern.TupleCall(call.getURI(), arguments, Lists.map(call.getResultVars(), this::term));
        }
        if (expr instanceof BinaryTupleOperator pair) {
            return binary(pair);
        }
        if (expr instanceof UnaryTupleOperator unary) {
            return unary(unary);
        }
        throw unsupported(expr);
    }

    private @Nullable Term graph(StatementPattern.Scope scope, @Nullable Var context) {
        return context != null ? term(context) : scope == StatementPattern.Scope.NAMED_CONTEXTS ? fresh() : null;
    }

    private Pattern binary(BinaryTupleOperator pair) {
        if (pair instanceof Union) {
            List<Pattern> branches = new ArrayList<>();
            TupleExpr rest = pair;
            for (; rest instanceof Union union; rest = union.getRightArg()) {
                branches.add(pattern(union.getLeftArg()));
            }
            branches.add(pattern(rest));
            return new Pattern.Union(branches);
        }
        Pattern left = pattern(pair.getLeftArg());
        Pattern right = pattern(pair.getRightArg());
        if (pair instanceof LeftJoin optional) {
            return left.then(List.of(new Step.LeftJoin(
                    right,
                    optional.hasCondition() ? List.of(expressions.translate(optional.getCondition())) : List.of())));
        }
        if (pair instanceof Join || pair instanceof Intersection) {
            return left.then(List.of(new Step.Join(pair instanceof Join ? right : new Pattern.Distinct(right))));
        }
        if (pair instanceof Difference) {
            return left.then(List.of(new Step.Minus(right, null)));
        }
        throw unsupported(pair);
    }

    private Pattern unary(UnaryTupleOperator expr) {
        if (expr instanceof Projection projection) {
            return project(projection);
        }
        if (expr instanceof MultiProjection projections) {
            return projectEach(projections);
        }
        if (expr instanceof Group group) {
            return group(group);
        }
        if (expr instanceof Service service) {
            return service(service);
        }
        Pattern input = pattern(expr.getArg());
        List<Step> steps = new ArrayList<>();
        if (expr instanceof Filter filter) {
            steps.add(new Step.Filter(expressions.translate(filter.getCondition())));
        } else if (expr instanceof Extension extension) {
            // An aggregate is listed here too, but its group has bound it already.
            extension.getElements().stream()
                    .filter(element -> !(element.getExpr() instanceof AggregateOperator))
                    .forEach(element -> steps.add(
                            new Step.Extend(variable(element.getName()), expressions.translate(element.getExpr()))));
        } else if (expr instanceof Order order) {
            List<Pattern.SortKey> keys = new ArrayList<>();
            for (OrderElem element : order.getElements()) {
                keys.add(new Pattern.SortKey(fresh(), !element.isAscending()));
                steps.add(new Step.Extend(
                        keys.get(keys.size() - 1).variable(), expressions.translate(element.getExpr())));
            }
            return new Pattern.OrderBy(input.then(steps), keys);
        } else if (expr instanceof Slice slice) {
            return new Pattern.Slice(
                    input, Math.max(0, slice.getOffset()), slice.hasLimit() ? slice.getLimit() : Long.MAX_VALUE);
        } else if (expr instanceof Distinct || expr instanceof Reduced) {
            return new Pattern.Distinct(
                    input instanceof Pattern.Project
                            ? input
                            : new Pattern.Project(
                                    input, variables.named(input.scope().possible())));
        } else if (!(expr instanceof QueryRoot)) {
            throw unsupported(expr);
        }
        return input.then(steps);
    }

    private static String target(ProjectionElem element) {
        return element.getProjectionAlias().orElse(element.getName());
    }

    private Pattern project(Projection projection) {
        List<ProjectionElem> elements = projection.getProjectionElemList().getElements();
        Set<String> kept = elements.stream()
                .map(ProjectionElem::getName)
                .filter(name -> elements.stream()
                        .anyMatch(each ->
                                each.getName().equals(name) && target(each).equals(name)))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        // RDF4J carries an enclosing GRAPH into a subquery by its name.
        if (projection.getProjectionContext() != null
                && !projection.getProjectionContext().hasValue()) {
            kept.add(projection.getProjectionContext().getName());
        }
        Translator inner = sharing(kept);
        Pattern input = inner.pattern(projection.getArg());
        List<Step> renamings = new ArrayList<>();
        for (ProjectionElem element : elements) {
            if (kept.add(target(element))) {
                renamings.add(new Step.Extend(variable(target(element)), inner.variable(element.getName())));
            }
        }
        return new Pattern.Project(
                input.then(renamings), kept.stream().map(this::variable).toList());
    }

    /** Repeats each solution once for each projection, whose number then chooses the source of each name. */
    private Pattern projectEach(MultiProjection projections) {
        Translator inner = sharing(List.of());
        Variable choice = fresh();
        Variable unbound = fresh();
        List<Value> numbers = new ArrayList<>();
        Map<String, List<Expression>> sources = new LinkedHashMap<>();
        for (ProjectionElemList projection : projections.getProjections()) {
            numbers.add(SimpleValueFactory.getInstance().createLiteral(numbers.size()));
            Expression chosen =
                    new Expression.Call(Builtin.SAMETERM, choice, new Constant(numbers.get(numbers.size() - 1)));
            for (ProjectionElem element : projection.getElements()) {
                sources.computeIfAbsent(target(element), name -> new ArrayList<>())
                        .add(new Expression.Call(Builtin.IF, chosen, inner.variable(element.getName()), unbound));
            }
        }
        List<Step> steps = new ArrayList<>(List.of(
                new Step.Join(inner.pattern(projections.getArg())), new Step.Join(Pattern.Values.of(choice, numbers))));
        sources.forEach((name, choices) ->
                steps.add(new Step.Extend(variable(name), new Expression.Call(Builtin.COALESCE, choices))));
        return new Pattern.Project(
                new Pattern.Sequence(steps),
                sources.keySet().stream().map(this::variable).toList());
    }

    private Pattern group(Group group) {
        Translator inner = sharing(group.getGroupBindingNames());
        Pattern input = inner.pattern(group.getArg());
        List<Variable> all = variables.named(input.scope().possible());
        return new Pattern.Group(
                input,
                group.getGroupBindingNames().stream().map(this::variable).toList(),
                Lists.map(
                        group.getGroupElements(),
                        element ->
                                inner.expressions.aggregate(variable(element.getName()), element.getOperator(), all)));
    }

    private Pattern service(Service service) {
        StringBuilder prologue =
                new StringBuilder(service.getBaseURI() == null ? "" : "BASE <" + service.getBaseURI() + ">\n");
        service.getPrefixDeclarations()
                .forEach((prefix, namespace) -> prologue.append("PREFIX ")
                        .append(prefix)
                        .append(": <")
                        .append(namespace)
                        .append(">\n"));
        Scope scope = pattern(service.getServiceExpr()).scope();
        List<Variable> named = variables.named(scope.possible()).stream()
                .filter(each -> service.getServiceVars().contains(each.name()))
                .toList();
        RemotePattern remote = new RemotePattern(
                prologue.toString(),
                "{" + service.getServiceExpressionString() + "\n}",
                named,
                scope.certain().intersect(VarSet.of(named)));
        return new Pattern.Service(term(service.getServiceRef()), remote, service.isSilent());
    }
}
