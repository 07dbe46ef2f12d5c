package dev.thence.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.algebra.BNodeGenerator;
import org.eclipse.rdf4j.query.algebra.Bound;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.Exists;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.SubQueryValueOperator;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryValueEvaluationStep;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.QueryEvaluationContext;
import org.eclipse.rdf4j.query.algebra.evaluation.util.QueryEvaluationUtility;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.jspecify.annotations.Nullable;

/** Compiles expressions. RDF4J evaluates them, reading variables straight from the row. */
final class Expressions {
    /** An expression's value for the current row, or null for an error. */
    @FunctionalInterface
    interface Term {
        @Nullable
        Value evaluate();
    }

    private static final Set<String> RANDOM = Set.of("RAND", "UUID", "STRUUID");

    private final Evaluation evaluation;
    private final Row row;
    private final Compiler compiler;

    Expressions(Evaluation evaluation, Compiler compiler) {
        this.evaluation = evaluation;
        this.row = evaluation.row;
        this.compiler = compiler;
    }

    /** Whether the value depends on nothing but the variables mentioned, so that it may be worked out early. */
    static boolean isPure(ValueExpr expr) {
        return !Variables.contains(
                expr,
                node -> node instanceof SubQueryValueOperator
                        || node instanceof BNodeGenerator
                        || (node instanceof FunctionCall call && RANDOM.contains(call.getURI())));
    }

    Term term(ValueExpr expr, Scope scope) {
        if (expr instanceof Var variable) {
            int slot = scope.slot(variable);
            return () -> row.value(slot);
        }
        QueryValueEvaluationStep step;
        try {
            step = new Binder(scope).precompile(expr, evaluation.context());
        } catch (ValueExprEvaluationException | IllegalArgumentException alwaysAnError) {
            return () -> null;
        }
        return () -> {
            try {
                return step.evaluate(EmptyBindingSet.getInstance());
            } catch (ValueExprEvaluationException | IllegalArgumentException | ArithmeticException error) {
                return null;
            }
        };
    }

    /** Whether the effective boolean value is true. */
    BooleanSupplier test(ValueExpr expr, Scope scope) {
        Term term = term(expr, scope);
        BooleanSupplier byValue = () -> {
            Value value = term.evaluate();
            return value != null
                    && QueryEvaluationUtility.getEffectiveBooleanValue(value).orElse(false);
        };
        if (expr instanceof Compare compare
                && (compare.getOperator() == Compare.CompareOp.EQ || compare.getOperator() == Compare.CompareOp.NE)
                && compare.getLeftArg() instanceof Var left
                && (compare.getRightArg() instanceof Var || compare.getRightArg() instanceof ValueConstant)) {
            int a = scope.slot(left);
            int b = compare.getRightArg() instanceof Var right
                    ? scope.slot(right)
                    : row.constant(((ValueConstant) compare.getRightArg()).getValue());
            boolean equal = compare.getOperator() == Compare.CompareOp.EQ;
            return () -> (row.holdsStoredResource(a) && row.isBound(b))
                    ? (row.id(a) == row.id(b)) == equal
                    : byValue.getAsBoolean();
        }
        return byValue;
    }

    /** RDF4J's evaluator, with the nodes that touch the row or the store replaced. */
    private final class Binder extends Functions {
        private final Scope scope;

        Binder(Scope scope) {
            super(evaluation);
            this.scope = scope;
        }

        @Override
        protected QueryValueEvaluationStep prepare(Var variable, QueryEvaluationContext context) {
            if (variable.hasValue()) {
                return super.prepare(variable, context);
            }
            int slot = scope.slot(variable);
            return unused -> {
                Value value = row.value(slot);
                if (value == null) {
                    throw new ValueExprEvaluationException();
                }
                return value;
            };
        }

        @Override
        protected QueryValueEvaluationStep prepare(Bound bound, QueryEvaluationContext context) {
            int slot = scope.slot(bound.getArg());
            return unused -> BooleanLiteral.valueOf(row.isBound(slot));
        }

        @Override
        protected QueryValueEvaluationStep prepare(Exists exists, QueryEvaluationContext context) {
            Operator pattern = compiler.compile(exists.getSubQuery(), scope.fixing(scope.maybe()));
            return unused -> BooleanLiteral.valueOf(pattern.matches());
        }

        /** {@code BNODE("a")} is one node within a solution, and another in the next. */
        @Override
        protected QueryValueEvaluationStep prepare(BNodeGenerator node, QueryEvaluationContext context) {
            if (node.getNodeIdExpr() == null) {
                return super.prepare(node, context);
            }
            QueryValueEvaluationStep name = precompile(node.getNodeIdExpr(), context);
            QueryModelNode extension = node;
            while (extension.getParentNode() != null && !(extension instanceof Extension)) {
                extension = extension.getParentNode();
            }
            int[] solution =
                    scope.slots(extension instanceof Extension binds ? Variables.certain(binds) : scope.sure());
            return unused -> {
                Value label = name.evaluate(unused);
                if (!QueryEvaluationUtility.isSimpleLiteral(label)) {
                    throw new ValueExprEvaluationException("BNODE takes a simple literal");
                }
                String key = evaluation.nonce()
                        + Arrays.toString(
                                Arrays.stream(solution).mapToLong(row::id).toArray())
                        + label.stringValue();
                return Values.bnode("b"
                        + UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString().replace("-", ""));
            };
        }
    }
}
