package dev.thence.http;

import dev.thence.StoreException;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.Hosted;
import dev.thence.replica.Link;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/** What {@code /metrics} reports. Labels come from fixed sets, never from a client's text. */
final class Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<String, Timer> timers = new ConcurrentHashMap<>();

    /** Sizes are summed over the stores. */
    Metrics(Catalog catalog, Supplier<Number> active) {
        Link link = catalog.only().map(Hosted::link).orElse(null);
        if (link != null) {
            Gauge.builder("thence.replication.lag", link::lag)
                    .baseUnit("commits")
                    .description("How far a replica is behind its topic, or the topic behind its primary")
                    .register(registry);
            Gauge.builder("thence.broker.up", () -> link.isConnected() ? 1 : 0)
                    .description("Whether the broker answered when it was last asked")
                    .register(registry);
        }
        Gauge.builder("thence.asserted.quads", () -> sum(catalog, Metrics::asserted))
                .description("Asserted quads in the store")
                .register(registry);
        Gauge.builder("thence.last.commit", () -> sum(catalog, Store::lastCommit))
                .description("The number of the latest commit")
                .register(registry);
        Gauge.builder("thence.stores", () -> catalog.open().size())
                .description("The stores that are open")
                .register(registry);
        Gauge.builder("thence.disk", () -> sum(catalog, Store::bytes))
                .baseUnit("bytes")
                .description("The size of the store's folder")
                .register(registry);
        Gauge.builder("thence.active.requests", active)
                .description("Queries and writes under way")
                .register(registry);
        new JvmMemoryMetrics().bindTo(registry);
    }

    private static long sum(Catalog catalog, ToLongFunction<Store> measure) {
        return catalog.open().stream().map(Hosted::store).mapToLong(measure).sum();
    }

    private static long asserted(Store store) {
        try (Snapshot snapshot = store.snapshot()) {
            return snapshot.summary().asserted();
        } catch (StoreException closedMeanwhile) {
            return 0;
        }
    }

    void record(String route, int status, long nanos) {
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

    void write(Exchange exchange) throws IOException {
        exchange.setType("text/plain; version=0.0.4");
        registry.scrape(exchange.out());
    }
}
