package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lists by number, of which a copy is cheap: it shares all that it has not changed with the original. The original must not be changed
 * once it has been copied.
 */
final class SharedLists<E> {

    private static final int SHARDS = 64;

    private final List<@Nullable Shard<E>> shards;
    private int size;

    /** Marks the shards and the lists that no other has. */
    private final Object owner = new Object();

    private record Shard<E>(Object owner, Long2ObjectOpenHashMap<Owned<E>> lists) {}

    private record Owned<E>(Object owner, List<E> items) {}

    SharedLists() {
        shards = new ArrayList<>(Collections.nCopies(SHARDS, null));
    }

    SharedLists(SharedLists<E> original) {
        shards = new ArrayList<>(original.shards);
        size = original.size;
    }

    /** The number of items in all the lists. */
    int size() {
        return size;
    }

    private static int shardOf(long key) {
        return (int) (HashCommon.mix(key) >>> 58);
    }

    /** The caller must not change it. */
    List<E> get(long key) {
        Shard<E> shard = shards.get(shardOf(key));
        Owned<E> list = shard == null ? null : shard.lists.get(key);
        return list == null ? List.of() : list.items;
    }

    void add(long key, E item) {
        edit(key).add(item);
        size++;
    }

    void removeIf(long key, Predicate<E> unwanted) {
        List<E> items = edit(key);
        size -= items.size();
        items.removeIf(unwanted);
        size += items.size();
        if (items.isEmpty()) {
            requireNonNull(shards.get(shardOf(key))).lists.remove(key);
        }
    }

    @SuppressWarnings("ReferenceEquality") // An owner has nothing but its identity.
    private List<E> edit(long key) {
        Shard<E> shard = shards.get(shardOf(key));
        if (shard == null || shard.owner != owner) {
            shard = new Shard<>(owner, shard == null ? new Long2ObjectOpenHashMap<>(2) : shard.lists.clone());
            shards.set(shardOf(key), shard);
        }
        Owned<E> list = shard.lists.get(key);
        if (list == null || list.owner != owner) {
            list = new Owned<>(owner, list == null ? new ArrayList<>(2) : new ArrayList<>(list.items));
            shard.lists.put(key, list);
        }
        return list.items;
    }

    void addAllTo(Collection<E> out) {
        for (Shard<E> shard : shards) {
            if (shard != null) {
                shard.lists.values().forEach(list -> out.addAll(list.items));
            }
        }
    }
}
