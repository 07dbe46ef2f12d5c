package dev.thence.semantics.check;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * A search through definitions that may lead back to themselves. Each class is tried once in a round, and counts as
 * failed while it is under way. That may fail another too early, so a round that has proved something is followed by
 * one more.
 */
final class CycleSafeSearch {
    private static final int DEEPEST = 64;

    private final LongSet proved = new LongOpenHashSet();
    private final LongSet tried = new LongOpenHashSet();
    private int depth;

    private CycleSafeSearch() {}

    static boolean succeeds(Predicate<CycleSafeSearch> search) {
        CycleSafeSearch goals = new CycleSafeSearch();
        for (int before = -1; before < goals.proved.size(); goals.tried.clear()) {
            before = goals.proved.size();
            if (search.test(goals)) {
                return true;
            }
        }
        return false;
    }

    boolean holds(long type, BooleanSupplier proof) {
        if (depth < DEEPEST && !proved.contains(type) && tried.add(type)) {
            depth++;
            if (proof.getAsBoolean()) {
                proved.add(type);
            }
            depth--;
        }
        return proved.contains(type);
    }
}
