package dev.thence.sparql.exec;

import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.Profile;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.plan.Plan;
import java.util.Arrays;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Runs a plan, and reads its rows one at a time as terms. */
public final class ResultReader {
    private final Execution execution;
    private final Operator root;
    private final int[] variables;
    /** For each result, those of the batch's terms that were at hand. */
    private final @Nullable Value[] @Nullable [] decoded;

    private boolean started;
    private Batch batch;
    private int row;
    private long repeats;

    public ResultReader(Execution execution, Plan plan, List<Variable> results, @Nullable Profile profile) {
        this.execution = execution;
        this.variables = new int[results.size()];
        Arrays.setAll(variables, i -> results.get(i).number());
        this.decoded = new Value[variables.length][];
        this.root = new OperatorBuilder(execution, profile)
                .assemble(plan, new RequiredOutput(VarSet.of(results), true), true)
                .operator();
        this.batch = execution.emptyRow;
    }

    /** The terms of the next row, in a new array in the order of the results, or null after the last row. */
    public @Nullable Value @Nullable [] next() {
        execution.meter.tick();
        if (repeats == 0) {
            if (row + 1 == batch.size && !nextBatch()) {
                return null;
            }
            repeats = batch.weight(++row);
        }
        repeats--;
        @Nullable Value[] terms = new Value[variables.length];
        for (int i = 0; i < terms.length; i++) {
            @Nullable Value[] atHand = decoded[i];
            terms[i] = atHand == null ? null : atHand[row];
            Column column = terms[i] == null ? batch.columns[variables[i]] : null;
            if (column != null) {
                terms[i] = column.ids[row] == Row.NO_ID
                        ? Literals.settled(column.computed(row))
                        : column.value(row, execution.dictionary);
            }
        }
        return terms;
    }

    private boolean nextBatch() {
        if (!started) {
            started = true;
            execution.start();
            root.run(execution.emptyRow, execution.emptyRow);
        }
        Batch next = root.next();
        if (next != null) {
            batch = next;
            row = -1;
            for (int i = 0; i < variables.length; i++) {
                decoded[i] =
                        next.size > 16 ? next.column(variables[i]).storedTerms(next.size, execution.dictionary) : null;
            }
        }
        return next != null;
    }
}
