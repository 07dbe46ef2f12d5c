package dev.thence.shacl.model;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.LongPredicate;
import java.util.function.ObjLongConsumer;

/** A constraint, made ready for one data graph. */
@FunctionalInterface
public interface Check {
    /** Tells the focus of each way in which it fails. It may stop once the focus {@linkplain Focus#isSettled is settled}. */
    void run(Focus focus);

    /** Fails for each value node that does not pass a test. */
    static Check ofEachValue(LongPredicate test) {
        return focus -> {
            for (int i = 0; i < focus.values.size() && !focus.isSettled(); i++) {
                long value = focus.values.getLong(i);
                if (!test.test(value)) {
                    focus.fail(value);
                }
            }
        };
    }

    /** A check that is much faster for many focus nodes at once. */
    @FunctionalInterface
    interface Bulk extends Check {
        /** Gives each failure with its focus node. The nodes are distinct. */
        void runAll(LongList nodes, ObjLongConsumer<Failure.Detail> out);

        @Override
        default void run(Focus focus) {
            runAll(LongList.of(focus.node), (detail, node) -> focus.fail(detail));
        }
    }
}
