package dev.thence.sparql.parse;

import com.google.common.primitives.Doubles;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Expression.Call;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.parse.Lexer.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.CustomAggregateFunctionRegistry;
import org.jspecify.annotations.Nullable;

/** Reads expressions, from the loosest operator to the tightest. */
final class ExpressionParser {
    private static final List<Builtin> COMPARISONS = List.of(
            Builtin.EQUAL,
            Builtin.NOT_EQUAL,
            Builtin.LESS,
            Builtin.LESS_OR_EQUAL,
            Builtin.GREATER,
            Builtin.GREATER_OR_EQUAL);
    private static final Set<String> AGGREGATES = Set.of("COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT");

    /** The functions whose results may be ill-typed, or have a language tag. */
    private static final Set<Builtin> PASSING_TERMS_ON = EnumSet.of(
            Builtin.IF,
            Builtin.COALESCE,
            Builtin.OBJECT,
            Builtin.STRDT,
            Builtin.STRLANG,
            Builtin.STRLANGDIR,
            Builtin.SUBSTR,
            Builtin.UCASE,
            Builtin.LCASE,
            Builtin.STRBEFORE,
            Builtin.STRAFTER,
            Builtin.CONCAT,
            Builtin.REPLACE);

    private final TermParser terms;
    private final Lexer in;
    private final Supplier<Pattern> group;
    private final @Nullable List<Aggregate> aggregates;

    /**
     * @param group reads the pattern of an {@code EXISTS}
     * @param aggregates takes those that are read, or is null where none is allowed
     */
    ExpressionParser(TermParser terms, Supplier<Pattern> group, @Nullable List<Aggregate> aggregates) {
        this.terms = terms;
        this.in = terms.in;
        this.group = group;
        this.aggregates = aggregates;
    }

    boolean atConstraint() {
        return in.is("(")
                || in.isIri()
                || in.is("EXISTS")
                || in.is("NOT")
                || (in.kind == Kind.WORD && (Builtin.named(in.text) != null || AGGREGATES.contains(in.text)));
    }

    /** An expression in brackets, or a call. */
    Expression constraint() {
        if (!atConstraint()) {
            throw in.expected("\"(\" or a function call");
        }
        return in.isIri() ? function(terms.iri()) : primary();
    }

    /** A constraint whose effective boolean value is wanted. */
    Expression condition() {
        return truth(constraint());
    }

    /** Under SPARQL 1.2, a term that is ill-typed or has a language tag is neither true nor false. */
    private Expression truth(Expression operand) {
        boolean mayBeSuch = operand instanceof Term
                || operand instanceof Expression.FunctionCall
                || (operand instanceof Call call && PASSING_TERMS_ON.contains(call.operator()));
        return in.strict && mayBeSuch ? new Call(Builtin.EBV, operand) : operand;
    }

    Expression expression() {
        return connect(Builtin.OR, "||", () -> connect(Builtin.AND, "&&", this::relation));
    }

    private Expression connect(Builtin operator, String symbol, Supplier<Expression> operand) {
        Expression first = operand.get();
        if (!in.is(symbol)) {
            return first;
        }
        List<Expression> operands = new ArrayList<>(List.of(truth(first)));
        while (in.accept(symbol)) {
            operands.add(truth(operand.get()));
        }
        return new Call(operator, operands);
    }

    private Expression relation() {
        Expression left = sum();
        if (in.is("<<") || in.is("<<(")) {
            in.shorten();
        }
        for (Builtin comparison : COMPARISONS) {
            if (in.accept(Objects.requireNonNull(comparison.symbol))) {
                return new Call(comparison, left, sum());
            }
        }
        boolean negated = in.accept("NOT");
        if (!negated && !in.is("IN")) {
            return left;
        }
        in.expect("IN");
        in.expect("(");
        List<Expression> operands = arguments();
        operands.add(0, left);
        return negated ? new Call(Builtin.NOT, new Call(Builtin.IN, operands)) : new Call(Builtin.IN, operands);
    }

    private Expression sum() {
        Chain sum = new Chain(product());
        while (in.is("+") || in.is("-") || in.isSignedNumber()) {
            // In "?n-1" the minus is part of the number's token, so that number is added.
            sum.append(in.isNumber() || in.take().equals("+") ? Builtin.ADD : Builtin.SUBTRACT, product());
        }
        return sum.result();
    }

    private Expression product() {
        Chain product = new Chain(unary());
        while (in.is("*") || in.is("/")) {
            product.append(in.take().equals("*") ? Builtin.MULTIPLY : Builtin.DIVIDE, unary());
        }
        return product.result();
    }

    /** Operators that associate to the left. A series of the same one is one call, so a long sum is not deep. */
    private static final class Chain {
        private List<Expression> operands = new ArrayList<>(2);
        private @Nullable Builtin operator;

        Chain(Expression first) {
            operands.add(first);
        }

        void append(Builtin next, Expression operand) {
            if (operator != null && operator != next) {
                operands = new ArrayList<>(List.of(result()));
            }
            operator = next;
            operands.add(operand);
        }

        Expression result() {
            return operator == null ? operands.get(0) : new Call(operator, operands);
        }
    }

    private Expression unary() {
        Builtin operator = in.accept("!")
                ? Builtin.NOT
                : in.accept("+") ? Builtin.UNARY_PLUS : in.accept("-") ? Builtin.UNARY_MINUS : null;
        return operator == null ? primary() : new Call(operator, operator == Builtin.NOT ? truth(unary()) : primary());
    }

    private Expression primary() {
        if (in.kind == Kind.VARIABLE) {
            return terms.variable();
        }
        if (in.accept("(")) {
            Expression inner = expression();
            close("an operator or \")\"");
            return inner;
        }
        if (in.is("<<(")) {
            return tripleTerm(0);
        }
        if (in.is("<<")) {
            throw in.error(
                    in.start,
                    "found << s p o >>, which stands for a reifier and belongs in a pattern. For the triple term, write <<( s p o )>>");
        }
        if (in.is("NOT") || in.is("EXISTS")) {
            boolean negated = in.accept("NOT");
            in.expect("EXISTS");
            Expression exists = new Expression.Exists(group.get());
            return negated ? new Call(Builtin.NOT, exists) : exists;
        }
        if (in.kind == Kind.WORD && atConstraint()) {
            Builtin builtin = Builtin.named(in.text);
            return builtin == null ? aggregate() : call(builtin);
        }
        Value value = terms.value("an expression");
        return value instanceof IRI iri && in.is("(") ? function(iri) : new Constant(value);
    }

    /** It is inside some number of triple terms. */
    private Expression tripleTerm(int around) {
        terms.checkNesting(around);
        in.expect("<<(");
        Expression term = new Call(
                Builtin.TRIPLE,
                terms.variableOrIri(),
                terms.verb(),
                in.is("<<(")
                        ? tripleTerm(around + 1)
                        : in.kind == Kind.VARIABLE
                                ? terms.variable()
                                : new Constant(terms.value("a variable, an IRI, a literal or a triple term")));
        in.expect(")>>");
        return term;
    }

    private void close(String expected) {
        if (!in.accept(")")) {
            throw in.expected(expected);
        }
    }

    /** What follows the opening bracket. */
    private List<Expression> arguments() {
        List<Expression> arguments = new ArrayList<>();
        if (!in.is(")")) {
            do {
                arguments.add(expression());
            } while (in.accept(","));
        }
        close("an operator, \",\" or \")\"");
        return arguments;
    }

    private Expression call(Builtin builtin) {
        int start = in.start;
        String name = in.take();
        in.expect("(");
        if (builtin == Builtin.BOUND) {
            Variable variable = terms.variable();
            in.expect(")");
            return new Call(builtin, variable);
        }
        List<Expression> arguments = arguments();
        if (arguments.size() < builtin.leastArguments || arguments.size() > builtin.maxArguments) {
            throw in.error(
                    start,
                    "found " + arguments.size() + (arguments.size() == 1 ? " argument" : " arguments") + " for " + name
                            + ", but expected " + builtin.leastArguments
                            + (builtin.maxArguments > builtin.leastArguments ? " or " + builtin.maxArguments : ""));
        }
        if (builtin == Builtin.IF) {
            arguments.set(0, truth(arguments.get(0)));
        }
        if (builtin == Builtin.IRI && terms.base != null) {
            arguments.add(new Constant(SimpleValueFactory.getInstance().createLiteral(terms.base)));
        }
        return new Call(builtin, arguments);
    }

    private Expression function(IRI iri) {
        int start = in.start;
        in.expect("(");
        if (!CustomAggregateFunctionRegistry.getInstance().has(iri.stringValue())
                && !GeoSparql.isAggregate(iri.stringValue())) {
            if (in.is("DISTINCT")) {
                throw in.error(start, "unknown aggregate <" + iri + ">");
            }
            return new Expression.FunctionCall(iri.stringValue(), arguments());
        }
        return aggregateArguments(Aggregate.Kind.CUSTOM, iri.stringValue(), start);
    }

    private Expression aggregate() {
        int start = in.start;
        Aggregate.Kind kind = Aggregate.Kind.valueOf(in.take());
        in.expect("(");
        return aggregateArguments(kind, " ", start);
    }

    private Variable aggregateArguments(Aggregate.Kind kind, String parameter, int start) {
        if (aggregates == null) {
            throw in.error(
                    start,
                    "found an aggregate, but those belong in SELECT, HAVING and ORDER BY, and not inside each other");
        }
        boolean distinct = in.accept("DISTINCT");
        boolean rows = kind == Aggregate.Kind.COUNT && in.accept("*");
        List<Expression> arguments = rows ? List.of() : List.of(new ExpressionParser(terms, group, null).expression());
        Aggregate read = new Aggregate(
                terms.variables.fresh(),
                rows ? Aggregate.Kind.COUNT_ROWS : kind,
                distinct,
                arguments,
                kind == Aggregate.Kind.GROUP_CONCAT && in.accept(";") ? separator() : parameter + convexity(parameter));
        close("an operator or \")\"");
        aggregates.add(read);
        return read.variable();
    }

    /** The second argument of a concave hull, after a space, or "". */
    private String convexity(String aggregate) {
        int start = in.start;
        if (!GeoSparql.localName(aggregate).equals("aggConcaveHull") || !in.accept(",")) {
            return "";
        }
        Double share = new ExpressionParser(terms, group, null).expression() instanceof Constant constant
                ? Doubles.tryParse(constant.value().stringValue())
                : null;
        if (share == null || !(share >= 0 && share <= 1)) {
            throw in.error(start, "the second argument of aggConcaveHull is a number from 0 to 1");
        }
        return " " + share;
    }

    private String separator() {
        in.expect("SEPARATOR");
        in.expect("=");
        if (in.kind != Kind.STRING) {
            throw in.expected("a string");
        }
        return in.take();
    }
}
