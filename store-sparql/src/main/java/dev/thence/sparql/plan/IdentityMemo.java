package dev.thence.sparql.plan;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A map by identity. It searches a list while that is short, because giving an object its identity hash takes as long
 * as a seek does.
 */
final class IdentityMemo<K, V> {
    private static final int FEW = 16;

    private final List<K> keys = new ArrayList<>();
    private final List<V> values = new ArrayList<>();
    private @Nullable IdentityHashMap<K, V> rest;

    @Nullable
    V get(K key) {
        for (int i = 0; i < keys.size(); i++) {
            if (keys.get(i) == key) {
                return values.get(i);
            }
        }
        return rest == null ? null : rest.get(key);
    }

    void put(K key, V value) {
        if (keys.size() < FEW) {
            keys.add(key);
            values.add(value);
        } else {
            rest = rest == null ? new IdentityHashMap<>() : rest;
            rest.put(key, value);
        }
    }
}
