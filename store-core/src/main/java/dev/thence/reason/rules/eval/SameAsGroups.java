package dev.thence.reason.rules.eval;

import dev.thence.limit.LimitException;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.reason.rules.model.TripleText;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Tracks the groups of names that {@code owl:sameAs} makes equal, during one round. A group of n names has n times n
 * such facts, and if all were direct facts each would have n derivations. So only a link that joins two groups is added
 * as a direct fact, and transitivity derives the rest as paths.
 */
public final class SameAsGroups {
    static final int MAX_NAMES = 2000;

    /** Forgetting the groups is safe: it only lets more links in as direct facts. */
    private static final int MAX_REMEMBERED = 500_000;

    private final Long2LongOpenHashMap parents = new Long2LongOpenHashMap(0);
    private final LongOpenHashSet measured = new LongOpenHashSet(0);

    /** Whether a link joins two groups, going by the links that this has been shown. */
    public boolean joins(long a, long b) {
        if (parents.size() > MAX_REMEMBERED) {
            parents.clear();
        }
        long first = root(a);
        long second = root(b);
        if (first != second) {
            parents.put(Math.max(first, second), Math.min(first, second));
        }
        return first != second;
    }

    private long root(long name) {
        long root = name;
        while (parents.containsKey(root)) {
            long parent = parents.get(root);
            long above = parents.getOrDefault(parent, parent);
            parents.put(root, above);
            root = above;
        }
        return root;
    }

    /** If a name is equal to more names than the limit allows, some of those. Otherwise an empty list. */
    public LongList excess(long name, long sameAs, Facts.Reader reader) {
        if (measured.size() > MAX_REMEMBERED) {
            measured.clear();
        }
        LongArrayList group = measured.add(name) ? LongArrayList.of(name) : new LongArrayList(0);
        for (int i = 0; i < group.size() && group.size() <= MAX_NAMES; i++) {
            for (boolean forward : new boolean[] {true, false}) {
                long from = group.getLong(i);
                for (reader.open(forward ? from : Scan.ANY, sameAs, forward ? Scan.ANY : from, true, false);
                        reader.next(); ) {
                    if (measured.add(forward ? reader.o : reader.s)) {
                        group.add(forward ? reader.o : reader.s);
                    }
                }
            }
        }
        return group.size() > MAX_NAMES ? group.subList(0, 3) : LongList.of();
    }

    public static LimitException refusal(LongList names, String cause, RuleTerms terms) {
        return new LimitException(String.format(
                Locale.ROOT,
                "more than %,d names would be owl:sameAs one another, which is the limit. Among them are %s. %s",
                MAX_NAMES,
                names.longStream().mapToObj(name -> TripleText.of(name, terms)).collect(Collectors.joining(", ")),
                cause));
    }
}
