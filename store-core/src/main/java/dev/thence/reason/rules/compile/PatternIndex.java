package dev.thence.reason.rules.compile;

import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the patterns that a triple may match, by its predicate and its object. */
public final class PatternIndex {

    /** A pattern of a compiled rule. Its place is its position in the body, or among the rule's indirect premises. */
    public record Entry(CompiledRule compiledRule, BodyLiteral.Match pattern, int place) {
        long predicate() {
            return compiledRule.bindings[pattern.p()];
        }

        long object() {
            return predicate() == Scan.ANY ? Scan.ANY : compiledRule.bindings[pattern.o()];
        }
    }

    /** By predicate and then by object, either of which may be {@link Scan#ANY}. */
    private final Long2ObjectOpenHashMap<SharedLists<Entry>> byPredicate;

    /** The predicates whose lists it has made or copied itself. */
    final LongSet edited = new LongOpenHashSet(0);

    PatternIndex() {
        byPredicate = new Long2ObjectOpenHashMap<>(0);
    }

    /** A copy that can be changed. */
    PatternIndex(PatternIndex original) {
        byPredicate = original.byPredicate.clone();
    }

    private SharedLists<Entry> edit(long predicate) {
        SharedLists<Entry> lists = byPredicate.get(predicate);
        if (edited.add(predicate) || lists == null) {
            lists = lists == null ? new SharedLists<>() : new SharedLists<>(lists);
            byPredicate.put(predicate, lists);
        }
        return lists;
    }

    void add(Entry entry) {
        edit(entry.predicate()).add(entry.object(), entry);
    }

    /** Removes the entries of some rules, with one pass over each list that has any. */
    void removeAll(List<Entry> entries, Set<CompiledRule> theirRules) {
        Set<Triple> cleaned = new HashSet<>();
        for (Entry entry : entries) {
            if (cleaned.add(new Triple(Scan.ANY, entry.predicate(), entry.object()))) {
                SharedLists<Entry> lists = edit(entry.predicate());
                lists.removeIf(entry.object(), each -> theirRules.contains(each.compiledRule));
                if (lists.size() == 0) {
                    byPredicate.remove(entry.predicate());
                }
            }
        }
    }

    public boolean isEmpty() {
        return byPredicate.isEmpty();
    }

    public List<Entry> withAnyPredicate() {
        return with(Scan.ANY, Scan.ANY);
    }

    /** Whether some pattern has this predicate, and a constant for its object. */
    public boolean hasObjectsWith(long predicate) {
        SharedLists<Entry> byObject = byPredicate.get(predicate);
        return byObject != null && byObject.size() > byObject.get(Scan.ANY).size();
    }

    /** Those with just this predicate and object. {@link Scan#ANY} gives those whose object is a variable. */
    public List<Entry> with(long predicate, long object) {
        SharedLists<Entry> byObject = byPredicate.get(predicate);
        return byObject == null ? List.of() : byObject.get(object);
    }

    /** All that may match. Either term may be {@link Scan#ANY}, which stands for no hidden predicate. */
    public List<Entry> matching(long predicate, long object) {
        List<Entry> entries = new ArrayList<>(Hidden.is(predicate) ? List.of() : withAnyPredicate());
        for (long each : predicate == Scan.ANY ? byPredicate.keySet() : LongList.of(predicate)) {
            if (each == Scan.ANY || (predicate == Scan.ANY && Hidden.is(each)) || !byPredicate.containsKey(each)) {
                continue;
            }
            if (object == Scan.ANY) {
                byPredicate.get(each).addAllTo(entries);
            } else {
                entries.addAll(with(each, object));
                entries.addAll(with(each, Scan.ANY));
            }
        }
        return entries;
    }
}
