package dev.thence.http.admin;

import dev.thence.StoreException;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.HostedStore;
import dev.thence.http.exchange.Exchange;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code /metrics} reports, of the whole server or of one store. Labels come from fixed sets and the stores'
 * names, never from a client's text.
 */
public final class Metrics {
    private record Size(String name, @Nullable String unit, String description, ToLongFunction<Store> measure) {}

    private static final List<Size> SIZES = List.of(
            new Size("asserted.quads", null, "Asserted quads in the store", Metrics::asserted),
            new Size("last.commit", null, "The number of the latest commit", Store::lastCommit),
            new Size("disk", "bytes", "The size of the store's folder", Store::bytes));

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<String, Timer> timers = new ConcurrentHashMap<>();
    private final Supplier<List<HostedStore>> stores;
    private final ToLongFunction<Predicate<String>> active;
    /** On a server of many stores, the figures of each. */
    private final Map<HostedStore, Metrics> byStore = new ConcurrentHashMap<>();
    /** Brings the series that have a store's name for a label up to date. */
    private final List<Runnable> refreshes = new ArrayList<>();

    private final boolean isOfMany;

    /** @param active counts the requests under way to the stores whose names pass a test */
    public Metrics(Catalog catalog, ToLongFunction<Predicate<String>> active) {
        this(catalog::open, catalog.only().isEmpty(), active);
        catalog.only().map(HostedStore::replicationLoop).ifPresent(replicationLoop -> {
            Gauge.builder("thence.replication.lag", replicationLoop::lag)
                    .baseUnit("commits")
                    .description("How far a replica is behind its topic, or the topic behind its primary")
                    .register(registry);
            Gauge.builder("thence.broker.up", () -> replicationLoop.isConnected() ? 1 : 0)
                    .description("Whether the broker answered when it was last asked")
                    .register(registry);
        });
        Gauge.builder("thence.stores", () -> catalog.open().size())
                .description("The stores that are open")
                .register(registry);
        new JvmMemoryMetrics().bindTo(registry);
    }

    /** Sizes are summed over the stores. */
    private Metrics(Supplier<List<HostedStore>> stores, boolean isOfMany, ToLongFunction<Predicate<String>> active) {
        this.stores = stores;
        this.isOfMany = isOfMany;
        this.active = active;
        for (Size size : SIZES) {
            Gauge.builder(
                            "thence." + size.name,
                            () -> stores.get().stream()
                                    .map(HostedStore::store)
                                    .mapToLong(size.measure)
                                    .sum())
                    .baseUnit(size.unit)
                    .description(size.description)
                    .register(registry);
            if (isOfMany) {
                MultiGauge each = MultiGauge.builder("thence.store." + size.name)
                        .baseUnit(size.unit)
                        .description(size.description)
                        .register(registry);
                refreshes.add(() -> each.register(rows(size), true));
            }
        }
        Gauge.builder("thence.active.requests", () -> active.applyAsLong(name -> true))
                .description("Queries and writes under way")
                .register(registry);
    }

    private List<MultiGauge.Row<?>> rows(Size size) {
        List<MultiGauge.Row<?>> rows = new ArrayList<>();
        stores.get()
                .forEach(hosted -> rows.add(
                        MultiGauge.Row.of(Tags.of("store", hosted.name()), size.measure.applyAsLong(hosted.store()))));
        return rows;
    }

    private static long asserted(Store store) {
        try (Snapshot snapshot = store.snapshot()) {
            return snapshot.summary().asserted();
        } catch (StoreException closedMeanwhile) {
            return 0;
        }
    }

    /** The figures of one store, which on a server of one store are the server's. */
    public Metrics of(HostedStore hosted) {
        if (isOfMany && !byStore.containsKey(hosted)) {
            // Those of deleted stores go.
            byStore.keySet().retainAll(stores.get());
        }
        return isOfMany
                ? byStore.computeIfAbsent(
                        hosted,
                        key -> new Metrics(
                                () -> List.of(hosted), false, any -> active.applyAsLong(hosted.name()::equals)))
                : this;
    }

    /** Counts a request. The store is the one that it reached, or null if it reached none. */
    public void record(@Nullable HostedStore hosted, String route, int status, long nanos) {
        if (hosted != null && isOfMany) {
            of(hosted).record(null, route, status, nanos);
        }
        timers.computeIfAbsent(
                        route + status,
                        key -> Timer.builder("thence.requests")
                                .description("Requests answered")
                                .tags("route", route, "status", Integer.toString(status))
                                .serviceLevelObjectives(LongStream.of(1, 10, 100, 1000, 10_000)
                                        .mapToObj(Duration::ofMillis)
                                        .toArray(Duration[]::new))
                                .register(registry))
                .record(Duration.ofNanos(nanos));
    }

    public void write(Exchange exchange) throws IOException {
        synchronized (refreshes) {
            refreshes.forEach(Runnable::run);
        }
        exchange.setType("text/plain; version=0.0.4");
        registry.scrape(exchange.out());
    }
}
