package dev.thence.sparql.algebra;

import java.util.ArrayList;
import java.util.List;

/** List operations that cost less than streams, which matters to queries that take microseconds. */
public final class Lists {
    private Lists() {}

    public static <A, B> List<B> map(List<A> items, java.util.function.Function<A, B> function) {
        if (items.isEmpty()) {
            return List.of();
        }
        List<B> results = new ArrayList<>(items.size());
        for (int i = 0; i < items.size(); i++) {
            results.add(function.apply(items.get(i)));
        }
        return results;
    }

    /** Whether two lists hold the very same objects. */
    public static boolean same(List<?> first, List<?> second) {
        boolean same = first.size() == second.size();
        for (int i = 0; same && i < first.size(); i++) {
            same = first.get(i) == second.get(i);
        }
        return same;
    }
}
