package dev.thence.sparql.expr;

import dev.thence.sparql.budget.Budget;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Remembers the results of an expression of one variable by that variable's id, so that a term is decoded once. */
final class ExpressionCache implements Evaluator {
    private static final int MAX_SLOTS = 1 << 20;
    private static final int LONGEST_RESULT = 400;

    private final int variable;
    private final Evaluator expression;
    private final Budget.Meter meter;

    /** A slot is chosen by the id, and keeps the last id that came to it. */
    private long[] ids = {Row.NO_ID};

    private @Nullable Value[] results = new Value[1];
    private int misses;
    private long resultBytes;

    ExpressionCache(int variable, Evaluator expression, Budget.Meter meter) {
        this.variable = variable;
        this.expression = expression;
        this.meter = meter;
    }

    @Override
    public @Nullable Value evaluate(Row row) {
        long id = row.id(variable);
        if (id == Row.NO_ID) {
            return expression.evaluate(row);
        }
        int slot = slot(id);
        if (ids[slot] == id) {
            return results[slot];
        }
        Value result = expression.evaluate(row);
        long bytes = result == Literals.TRUE || result == Literals.FALSE ? 0 : Literals.bytes(result);
        if (bytes <= LONGEST_RESULT) {
            ids[slot] = id;
            results[slot] = result;
            resultBytes = Math.max(resultBytes, bytes);
            if (++misses == Math.max(8, ids.length / 2) && ids.length < MAX_SLOTS) {
                grow();
            }
        }
        return result;
    }

    private int slot(long id) {
        return (int) (Ids.isValue(id) ? HashCommon.mix(id) : Ids.serial(id)) & (ids.length - 1);
    }

    private void grow() {
        int slots = ids.length * (ids.length < 1 << 12 ? 64 : 4);
        if (!meter.tryHoldForCache(slots * (12 + resultBytes / 2))) {
            return;
        }
        long[] oldIds = ids;
        @Nullable Value[] oldResults = results;
        ids = new long[slots];
        results = new Value[slots];
        Arrays.fill(ids, Row.NO_ID);
        for (int i = 0; i < oldIds.length; i++) {
            if (oldIds[i] != Row.NO_ID) {
                ids[slot(oldIds[i])] = oldIds[i];
                results[slot(oldIds[i])] = oldResults[i];
            }
        }
    }
}
