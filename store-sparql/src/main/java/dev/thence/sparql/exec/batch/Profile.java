package dev.thence.sparql.exec.batch;

import dev.thence.sparql.plan.Plan;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** What each operation of a plan did in one execution. */
public final class Profile {
    /** The rows that an operation gave, and the time that it took, with that of the plans inside it. */
    public static final class Actual {
        private long rows;
        private long nanos;

        synchronized void add(@Nullable Batch output, long time) {
            for (int row = 0; output != null && row < output.size; row++) {
                rows += output.weight(row);
            }
            nanos += time;
        }

        public synchronized long rows() {
            return rows;
        }

        public synchronized long nanos() {
            return nanos;
        }
    }

    private final IdentityHashMap<Plan.Node, Actual> actuals = new IdentityHashMap<>();

    public synchronized Actual of(Plan.Node node) {
        return actuals.computeIfAbsent(node, each -> new Actual());
    }
}
