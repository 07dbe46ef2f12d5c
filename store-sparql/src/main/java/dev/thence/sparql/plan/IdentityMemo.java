package dev.thence.sparql.plan;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A map by identity. It searches a list while that is short, because giving an object its identity hash takes as long
 * as a seek does.
 */
final class IdentityMemo<K, V> {
    private static final int FEW = 16;

    private record Entry<K, V>(K key, V value, @Nullable Entry<K, V> next) {}

    private @Nullable Entry<K, V> first;
    private int listed;
    private @Nullable IdentityHashMap<K, V> rest;

    @Nullable
    V get(K key) {
        for (Entry<K, V> entry = first; entry != null; entry = entry.next) {
            if (entry.key == key) {
                return entry.value;
            }
        }
        return rest == null ? null : rest.get(key);
    }

    void put(K key, V value) {
        if (listed < FEW) {
            first = new Entry<>(key, value, first);
            listed++;
        } else {
            rest = rest == null ? new IdentityHashMap<>() : rest;
            rest.put(key, value);
        }
    }
}
