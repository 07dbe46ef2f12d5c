package dev.thence.query;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The operators that stream and keep nothing. */
final class Operators {
    private Operators() {}

    /** Passes on the solutions for which a step succeeds. The step may bind more. */
    static Operator each(Evaluation evaluation, String name, Operator input, BooleanSupplier step) {
        return expand(evaluation, name, input, 1, variant -> step.getAsBoolean());
    }

    /** Tries several steps on each solution, each giving one result if it succeeds. */
    static Operator expand(Evaluation evaluation, String name, Operator input, int variants, IntPredicate step) {
        return new Operator(evaluation, name, input) {
            private int variant;
            private int mark;

            @Override
            void open() {
                input.open();
                variant = variants;
                mark = row.mark();
            }

            @Override
            boolean advance() {
                do {
                    row.undo(mark);
                    if (variant == variants) {
                        if (!input.next()) {
                            return false;
                        }
                        mark = row.mark();
                        variant = 0;
                    }
                } while (!step.test(variant++));
                return true;
            }
        };
    }

    /** Tries a fixed number of ways to extend the row. */
    static Operator choices(Evaluation evaluation, String name, int count, IntPredicate choice) {
        return new Operator(evaluation, name) {
            private int next;
            private int mark;

            @Override
            void open() {
                next = 0;
                mark = row.mark();
            }

            @Override
            boolean advance() {
                for (row.undo(mark); next < count; row.undo(mark)) {
                    if (choice.test(next++)) {
                        return true;
                    }
                }
                return false;
            }
        };
    }

    static Operator join(Evaluation evaluation, List<Operator> operands) {
        Operator[] parts = operands.toArray(new Operator[0]);
        if (parts.length <= 1) {
            return parts.length == 1 ? parts[0] : choices(evaluation, "Empty pattern", 1, only -> true);
        }
        return new Operator(evaluation, "Join", parts) {
            private int depth;

            @Override
            void open() {
                depth = 0;
                parts[0].open();
            }

            @Override
            boolean advance() {
                while (depth >= 0) {
                    if (!parts[depth].next()) {
                        depth--;
                    } else if (depth == parts.length - 1) {
                        return true;
                    } else {
                        parts[++depth].open();
                    }
                }
                return false;
            }
        };
    }

    static Operator union(Evaluation evaluation, List<Operator> branches) {
        return new Operator(evaluation, "Union", branches.toArray(new Operator[0])) {
            private int branch;

            @Override
            void open() {
                branch = 0;
                branches.get(0).open();
            }

            @Override
            boolean advance() {
                while (!branches.get(branch).next()) {
                    if (++branch == branches.size()) {
                        return false;
                    }
                    branches.get(branch).open();
                }
                return true;
            }
        };
    }

    /** The input's solutions or, if it has none, the row unchanged. */
    static Operator optional(Evaluation evaluation, Operator input) {
        return new Operator(evaluation, "Optional", input) {
            private boolean answered;
            private boolean exhausted;

            @Override
            void open() {
                input.open();
                answered = false;
                exhausted = false;
            }

            @Override
            boolean advance() {
                exhausted = exhausted || !input.next();
                boolean found = !exhausted || !answered;
                answered = true;
                return found;
            }
        };
    }

    static Operator slice(Evaluation evaluation, Operator input, long offset, long limit) {
        return new Operator(evaluation, "Slice", input) {
            private long skipped;
            private long given;
            private int mark;

            @Override
            void open() {
                mark = row.mark();
                skipped = 0;
                given = 0;
                input.open();
            }

            @Override
            boolean advance() {
                if (given++ == limit) {
                    row.undo(mark);
                    return false;
                }
                for (; skipped < offset; skipped++) {
                    if (!input.next()) {
                        return false;
                    }
                }
                return input.next();
            }
        };
    }

    /** Runs an action each time before the input starts. */
    static Operator resetting(
            Evaluation evaluation, String name, Operator input, Runnable reset, BooleanSupplier keep) {
        return new Operator(evaluation, name, input) {
            @Override
            void open() {
                reset.run();
                input.open();
            }

            @Override
            boolean advance() {
                while (input.next()) {
                    if (keep.getAsBoolean()) {
                        return true;
                    }
                }
                return false;
            }
        };
    }

    static Operator distinct(Evaluation evaluation, Operator input, int[] slots) {
        Tuples seen = new Tuples(evaluation, slots);
        return resetting(evaluation, "Distinct", input, seen::clear, seen::addIfNew);
    }

    /** Drops the duplicates that come close together, in a fixed heap. */
    static Operator reduced(Evaluation evaluation, Operator input, int[] slots) {
        Set<List<@Nullable Value>> recent = new HashSet<>();
        return resetting(evaluation, "Reduced", input, recent::clear, () -> {
            if (recent.size() == 10_000) {
                recent.clear();
            }
            List<@Nullable Value> values = new ArrayList<>(slots.length);
            for (int slot : slots) {
                values.add(evaluation.row.value(slot));
            }
            return recent.add(values);
        });
    }
}
