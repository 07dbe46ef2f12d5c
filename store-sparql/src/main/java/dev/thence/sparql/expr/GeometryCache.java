package dev.thence.sparql.expr;

import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The geometries that one expression has read, with the indexes that they have built. When it is full, the least recently used go first. */
final class GeometryCache {
    private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 8;
    private static final int STEP = 1 << 18;

    private final Environment environment;

    /** By id or, for a term that has none, by the term. It is empty for one that is no geometry. */
    private final Map<Object, Optional<GeometryValue>> known = new LinkedHashMap<>(16, 0.75f, true);

    private long bytes;
    private long allowed = STEP;

    GeometryCache(Environment environment) {
        this.environment = environment;
    }

    /** Null if the term is no geometry. The term is asked for only if the key is new. */
    @Nullable
    GeometryValue get(Object key, Supplier<@Nullable Value> term) {
        Optional<GeometryValue> value = known.get(key);
        if (value == null) {
            value = Optional.ofNullable(read(term.get()));
            known.put(key, value);
            bytes += bytes(key, value);
            makeRoom();
        }
        return value.orElse(null);
    }

    private @Nullable GeometryValue read(@Nullable Value term) {
        try {
            return term == null ? null : GeometryValue.of(term);
        } catch (GeometryException none) {
            return null;
        } finally {
            if (term != null && term.stringValue().length() > 1000) {
                environment.meter().check();
            }
        }
    }

    private void makeRoom() {
        while (bytes > allowed && allowed < MAX_BYTES && environment.mayCache(STEP)) {
            allowed += STEP;
        }
        Iterator<Map.Entry<Object, Optional<GeometryValue>>> eldest =
                known.entrySet().iterator();
        // Both arguments of a call stay, however large they are.
        while (bytes > allowed && known.size() > 2) {
            Map.Entry<Object, Optional<GeometryValue>> entry = eldest.next();
            bytes -= bytes(entry.getKey(), entry.getValue());
            eldest.remove();
        }
    }

    private static long bytes(Object key, Optional<GeometryValue> value) {
        return 300
                + (key instanceof Value term ? Literals.bytes(term) : 0)
                + 130L * value.map(GeometryValue::vertices).orElse(0);
    }
}
