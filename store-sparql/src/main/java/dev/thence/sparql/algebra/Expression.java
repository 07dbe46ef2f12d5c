package dev.thence.sparql.algebra;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** An expression. Aggregates are not among them: a {@link Pattern.Group} binds each to a variable. */
public sealed interface Expression extends Serializable
        permits Term, Expression.Call, Expression.FunctionCall, Expression.Exists {
    /** An operator, or a function with a keyword. */
    record Call(Builtin operator, List<Expression> arguments) implements Expression {
        public Call(Builtin operator, Expression... arguments) {
            this(operator, List.of(arguments));
        }
    }

    /** A function that is named by an IRI. */
    record FunctionCall(String iri, List<Expression> arguments) implements Expression {}

    /** {@code NOT EXISTS} is the negation of this. */
    record Exists(Pattern pattern) implements Expression {}

    default List<Expression> arguments() {
        return List.of();
    }

    /** Every variable that it mentions, in the patterns of {@code EXISTS} too. */
    default VarSet variables() {
        if (this instanceof Exists exists) {
            return exists.pattern.scope().mentioned();
        }
        VarSet all = this instanceof Term term ? VarSet.EMPTY.with(term) : VarSet.EMPTY;
        for (Expression argument : arguments()) {
            all = all.union(argument.variables());
        }
        return all;
    }

    /** Whether this or any expression within it passes a test. Patterns are not entered. */
    default boolean anyPart(Predicate<Expression> test) {
        for (Expression argument : arguments()) {
            if (argument.anyPart(test)) {
                return true;
            }
        }
        return test.test(this);
    }

    /** Whether it may give different results for the same solution. A function from outside XPath, XSD and GeoSPARQL may. */
    default boolean isVolatile() {
        return anyPart(part -> part instanceof Call call
                ? call.operator.isVolatile()
                : part instanceof FunctionCall function
                        && !function.iri.startsWith(XSD.NAMESPACE)
                        && GeoSparql.localName(function.iri).isEmpty()
                        && !function.iri.startsWith("http://www.w3.org/2005/xpath-functions"));
    }

    default boolean is(Builtin operator) {
        return this instanceof Call call && call.operator == operator;
    }

    /** The operands of a chain of {@code &&} or of {@code ||}, however it is bracketed. */
    default List<Expression> operands(Builtin connective) {
        if (!is(connective)) {
            return List.of(this);
        }
        List<Expression> operands = new ArrayList<>();
        for (Expression operand : arguments()) {
            operands.addAll(operand.operands(connective));
        }
        return operands;
    }

    /** Replaces every part, from the leaves up. Patterns are not entered. */
    default Expression rewrite(UnaryOperator<Expression> rule) {
        List<Expression> rewritten = Lists.map(arguments(), argument -> argument.rewrite(rule));
        if (Lists.same(rewritten, arguments())) {
            return rule.apply(this);
        }
        return rule.apply(
                this instanceof Call call
                        ? new Call(call.operator, rewritten)
                        : new FunctionCall(((FunctionCall) this).iri, rewritten));
    }
}
