package dev.thence.sparql.translate;

import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Variable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.algebra.AggregateFunctionCall;
import org.eclipse.rdf4j.query.algebra.AggregateOperator;
import org.eclipse.rdf4j.query.algebra.And;
import org.eclipse.rdf4j.query.algebra.Avg;
import org.eclipse.rdf4j.query.algebra.BNodeGenerator;
import org.eclipse.rdf4j.query.algebra.BinaryValueOperator;
import org.eclipse.rdf4j.query.algebra.Bound;
import org.eclipse.rdf4j.query.algebra.Coalesce;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.CompareAll;
import org.eclipse.rdf4j.query.algebra.CompareAny;
import org.eclipse.rdf4j.query.algebra.CompareSubQueryValueOperator;
import org.eclipse.rdf4j.query.algebra.Count;
import org.eclipse.rdf4j.query.algebra.Datatype;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.GroupConcat;
import org.eclipse.rdf4j.query.algebra.IRIFunction;
import org.eclipse.rdf4j.query.algebra.If;
import org.eclipse.rdf4j.query.algebra.IsBNode;
import org.eclipse.rdf4j.query.algebra.IsLiteral;
import org.eclipse.rdf4j.query.algebra.IsNumeric;
import org.eclipse.rdf4j.query.algebra.IsResource;
import org.eclipse.rdf4j.query.algebra.IsURI;
import org.eclipse.rdf4j.query.algebra.Label;
import org.eclipse.rdf4j.query.algebra.Lang;
import org.eclipse.rdf4j.query.algebra.LangMatches;
import org.eclipse.rdf4j.query.algebra.ListMemberOperator;
import org.eclipse.rdf4j.query.algebra.LocalName;
import org.eclipse.rdf4j.query.algebra.MathExpr;
import org.eclipse.rdf4j.query.algebra.Max;
import org.eclipse.rdf4j.query.algebra.Min;
import org.eclipse.rdf4j.query.algebra.NAryValueOperator;
import org.eclipse.rdf4j.query.algebra.Namespace;
import org.eclipse.rdf4j.query.algebra.Not;
import org.eclipse.rdf4j.query.algebra.Or;
import org.eclipse.rdf4j.query.algebra.Regex;
import org.eclipse.rdf4j.query.algebra.SameTerm;
import org.eclipse.rdf4j.query.algebra.Sample;
import org.eclipse.rdf4j.query.algebra.Str;
import org.eclipse.rdf4j.query.algebra.SubQueryValueOperator;
import org.eclipse.rdf4j.query.algebra.Sum;
import org.eclipse.rdf4j.query.algebra.UnaryValueOperator;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;

/** Translates RDF4J's value expressions. */
final class ExpressionTranslator {
    private static final Map<Class<? extends ValueExpr>, Builtin> OPERATORS = Map.ofEntries(
            Map.entry(And.class, Builtin.AND),
            Map.entry(Or.class, Builtin.OR),
            Map.entry(Not.class, Builtin.NOT),
            Map.entry(Bound.class, Builtin.BOUND),
            Map.entry(If.class, Builtin.IF),
            Map.entry(Coalesce.class, Builtin.COALESCE),
            Map.entry(SameTerm.class, Builtin.SAMETERM),
            Map.entry(IsURI.class, Builtin.ISIRI),
            Map.entry(IsBNode.class, Builtin.ISBLANK),
            Map.entry(IsLiteral.class, Builtin.ISLITERAL),
            Map.entry(IsNumeric.class, Builtin.ISNUMERIC),
            Map.entry(Str.class, Builtin.STR),
            Map.entry(Lang.class, Builtin.LANG),
            Map.entry(LangMatches.class, Builtin.LANGMATCHES),
            Map.entry(Datatype.class, Builtin.DATATYPE),
            Map.entry(Regex.class, Builtin.REGEX),
            Map.entry(BNodeGenerator.class, Builtin.BNODE),
            Map.entry(ListMemberOperator.class, Builtin.IN));

    /** What RDF4J takes as an IRI's namespace: all up to its first "#", or else its last "/", or else its last ":". */
    private static final String NAMESPACE = "^([^#]*#|.*/|.*:)(.*)$";

    private final Translator translator;

    ExpressionTranslator(Translator translator) {
        this.translator = translator;
    }

    Expression translate(ValueExpr expr) {
        if (expr instanceof Var term) {
            return translator.term(term);
        }
        if (expr instanceof ValueConstant constant) {
            return new Constant(constant.getValue());
        }
        if (expr instanceof SubQueryValueOperator subquery) {
            return subquery(subquery);
        }
        List<Expression> operands = Lists.map(operands(expr), this::translate);
        if (expr instanceof FunctionCall call) {
            // The functions that XPath lacks go by their keywords.
            Builtin builtin = call.getURI().contains(":") ? null : Builtin.named(call.getURI());
            return builtin == null
                    ? new Expression.FunctionCall(call.getURI(), operands)
                    : new Expression.Call(builtin, operands);
        }
        Builtin operator = expr instanceof Compare compare
                ? comparison(compare.getOperator())
                : expr instanceof MathExpr math ? arithmetic(math.getOperator()) : OPERATORS.get(expr.getClass());
        return operator != null ? new Expression.Call(operator, operands) : extension(expr, operands);
    }

    private static List<ValueExpr> operands(ValueExpr expr) {
        if (expr instanceof FunctionCall call) {
            return call.getArgs();
        }
        if (expr instanceof NAryValueOperator list) {
            return list.getArguments();
        }
        Stream<@Nullable ValueExpr> operands = expr instanceof Regex regex
                ? Stream.of(regex.getArg(), regex.getPatternArg(), regex.getFlagsArg())
                : expr instanceof BinaryValueOperator pair
                        ? Stream.of(pair.getLeftArg(), pair.getRightArg())
                        : expr instanceof If choice
                                ? Stream.of(choice.getCondition(), choice.getResult(), choice.getAlternative())
                                : Stream.ofNullable(
                                        expr instanceof UnaryValueOperator unary
                                                ? unary.getArg()
                                                : expr instanceof Bound bound
                                                        ? bound.getArg()
                                                        : expr instanceof BNodeGenerator node
                                                                ? node.getNodeIdExpr()
                                                                : null);
        return operands.filter(Objects::nonNull).toList();
    }

    /** The operators that SPARQL has in another shape, or only as a combination of its own. */
    private Expression extension(ValueExpr expr, List<Expression> operands) {
        if (expr instanceof IRIFunction function) {
            return function.getBaseURI() == null
                    ? new Expression.Call(Builtin.IRI, operands)
                    : new Expression.Call(Builtin.IRI, operands.get(0), text(function.getBaseURI()));
        }
        if (expr instanceof IsResource) {
            return new Expression.Call(Builtin.NOT, new Expression.Call(Builtin.ISLITERAL, operands));
        }
        Expression text = new Expression.Call(Builtin.STR, operands);
        if (expr instanceof Label) {
            return new Expression.Call(
                    Builtin.IF, new Expression.Call(Builtin.ISLITERAL, operands), text, translator.fresh());
        }
        if (expr instanceof LocalName || expr instanceof Namespace) {
            Expression part = new Expression.Call(
                    Builtin.REPLACE, text, text(NAMESPACE), text(expr instanceof LocalName ? "$2" : "$1"));
            return new Expression.Call(
                    Builtin.IF,
                    new Expression.Call(Builtin.ISIRI, operands),
                    expr instanceof LocalName ? part : new Expression.Call(Builtin.IRI, part),
                    translator.fresh());
        }
        throw Translator.unsupported(expr);
    }

    private static Constant text(String text) {
        return new Constant(SimpleValueFactory.getInstance().createLiteral(text));
    }

    private Expression subquery(SubQueryValueOperator expr) {
        Pattern pattern = translator.pattern(expr.getSubQuery());
        if (!(expr instanceof CompareSubQueryValueOperator comparison)) {
            return new Expression.Exists(pattern);
        }
        Builtin operator = expr instanceof CompareAll all
                ? comparison(all.getOperator())
                : expr instanceof CompareAny any ? comparison(any.getOperator()) : Builtin.SAMETERM;
        Expression test = new Expression.Call(
                operator,
                translate(comparison.getArg()),
                translator.variable(
                        expr.getSubQuery().getBindingNames().iterator().next()));
        Expression some = new Expression.Exists(pattern.then(
                List.of(new Step.Filter(expr instanceof CompareAll ? new Expression.Call(Builtin.NOT, test) : test))));
        return expr instanceof CompareAll ? new Expression.Call(Builtin.NOT, some) : some;
    }

    private static Builtin comparison(Compare.CompareOp operator) {
        return switch (operator) {
            case EQ -> Builtin.EQUAL;
            case NE -> Builtin.NOT_EQUAL;
            case LT -> Builtin.LESS;
            case LE -> Builtin.LESS_OR_EQUAL;
            case GE -> Builtin.GREATER_OR_EQUAL;
            case GT -> Builtin.GREATER;
        };
    }

    private static Builtin arithmetic(MathExpr.MathOp operator) {
        return switch (operator) {
            case PLUS -> Builtin.ADD;
            case MINUS -> Builtin.SUBTRACT;
            case MULTIPLY -> Builtin.MULTIPLY;
            case DIVIDE -> Builtin.DIVIDE;
        };
    }

    /** The variables are those that tell rows apart, for {@code COUNT(DISTINCT *)}. */
    Aggregate aggregate(Variable result, AggregateOperator operator, List<Variable> variables) {
        List<Expression> arguments = Lists.map(operands(operator), this::translate);
        if (operator instanceof Count && arguments.isEmpty()) {
            return new Aggregate(result, Aggregate.Kind.COUNT_ROWS, operator.isDistinct(), List.copyOf(variables), "");
        }
        Aggregate.Kind kind = operator instanceof Count
                ? Aggregate.Kind.COUNT
                : operator instanceof Sum
                        ? Aggregate.Kind.SUM
                        : operator instanceof Avg
                                ? Aggregate.Kind.AVG
                                : operator instanceof Min
                                        ? Aggregate.Kind.MIN
                                        : operator instanceof Max
                                                ? Aggregate.Kind.MAX
                                                : operator instanceof Sample
                                                        ? Aggregate.Kind.SAMPLE
                                                        : operator instanceof GroupConcat
                                                                ? Aggregate.Kind.GROUP_CONCAT
                                                                : Aggregate.Kind.CUSTOM;
        String parameter = operator instanceof AggregateFunctionCall call
                ? call.getIRI()
                : operator instanceof GroupConcat concat && concat.getSeparator() instanceof ValueConstant separator
                        ? separator.getValue().stringValue()
                        : " ";
        return new Aggregate(result, kind, operator.isDistinct(), arguments, parameter);
    }
}
