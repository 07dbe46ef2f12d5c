package dev.thence.sparql.exec.batch;

import dev.thence.sparql.optimize.Optimizer;
import dev.thence.sparql.plan.JoinMethod;
import java.util.EnumSet;
import java.util.Set;

/**
 * The sizes and choices of evaluation. Tests vary them, as no answer may depend on them.
 *
 * @param operatorBytes the heap that one sort, group, {@code DISTINCT} or join takes before it goes to disk
 * @param spillBytes the most that one query may write to disk
 * @param batchRows the most rows in a batch
 * @param parallelRows the fewest rows whose seeks and expressions are shared with other cores
 */
public record QueryTuning(
        long operatorBytes,
        long spillBytes,
        int batchRows,
        long parallelRows,
        Set<Optimizer.Rewrite> rewrites,
        Set<JoinMethod> methods) {
    public static final QueryTuning DEFAULT = new QueryTuning(
            Runtime.getRuntime().maxMemory() / 8,
            Long.getLong("thence.spill.megabytes", 32 << 10) << 20,
            Column.MAX_ROWS,
            Boolean.parseBoolean(System.getProperty("thence.parallel", "true")) ? 4000 : Long.MAX_VALUE,
            EnumSet.allOf(Optimizer.Rewrite.class),
            EnumSet.allOf(JoinMethod.class));

    /**
     * The most keys that a group or {@code DISTINCT} hashes before it partitions its rows. That is 131,072 as a rule, whose
     * table fits in the processor's cache. It follows the size of a batch, so that small batches partition small data.
     */
    public int cachedKeys() {
        return 128 * batchRows;
    }
}
