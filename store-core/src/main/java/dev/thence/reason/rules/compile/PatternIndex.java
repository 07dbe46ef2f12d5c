package dev.thence.reason.rules.compile;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;

/** Finds the patterns that a triple may match, by its predicate and its object. */
public final class PatternIndex {
    /**
     * A pattern of a compiled rule. Its place is its position in the body, or that of the negation which contains it.
     */
    public record Entry(CompiledRule compiledRule, BodyLiteral.Match pattern, int place) {}

    private final List<Entry> anyPredicate = new ArrayList<>();

    /** By predicate, and then by object or {@link Scan#ANY}. */
    private final Long2ObjectOpenHashMap<Long2ObjectOpenHashMap<List<Entry>>> byPredicate =
            new Long2ObjectOpenHashMap<>();

    void add(CompiledRule compiledRule, BodyLiteral.Match pattern, int place) {

        long predicate = compiledRule.bindings[pattern.p()];
        List<Entry> entries = predicate == Scan.ANY
                ? anyPredicate
                : byPredicate
                        .computeIfAbsent(predicate, key -> new Long2ObjectOpenHashMap<>(2))
                        .computeIfAbsent(compiledRule.bindings[pattern.o()], key -> new ArrayList<>(2));
        entries.add(new Entry(compiledRule, pattern, place));
    }

    public boolean isEmpty() {
        return anyPredicate.isEmpty() && byPredicate.isEmpty();
    }

    public List<Entry> withAnyPredicate() {
        return anyPredicate;
    }

    /** The predicates that are constants. */
    LongSet predicates() {
        return byPredicate.keySet();
    }

    /** Whether some pattern has this predicate, and a constant for its object. */
    public boolean hasObjectsWith(long predicate) {
        Long2ObjectOpenHashMap<List<Entry>> byObject = byPredicate.get(predicate);
        return byObject != null && byObject.size() > (byObject.containsKey(Scan.ANY) ? 1 : 0);
    }

    /** Those with just this predicate and object. {@link Scan#ANY} gives those whose object is a variable. */
    public List<Entry> with(long predicate, long object) {
        Long2ObjectOpenHashMap<List<Entry>> byObject = byPredicate.get(predicate);
        return byObject == null ? List.of() : byObject.getOrDefault(object, List.of());
    }

    /** All that may match. Either term may be {@link Scan#ANY}. */
    public List<Entry> matching(long predicate, long object) {
        List<Entry> entries = new ArrayList<>(anyPredicate);
        for (long each : predicate == Scan.ANY ? byPredicate.keySet() : LongList.of(predicate)) {
            if (object != Scan.ANY) {
                entries.addAll(with(each, object));
                entries.addAll(with(each, Scan.ANY));
            } else if (byPredicate.containsKey(each)) {
                byPredicate.get(each).values().forEach(entries::addAll);
            }
        }
        return entries;
    }
}
