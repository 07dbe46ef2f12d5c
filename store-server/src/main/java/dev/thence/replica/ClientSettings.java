package dev.thence.replica;

import static java.util.Objects.requireNonNullElse;

import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * The properties of Kafka's clients: Thence's defaults, then the user's, and last those that replication's guarantees
 * rest on.
 */
final class ClientSettings {
    private static final int PATIENCE_MILLIS = 5000;
    private static final String API_TIMEOUT = "default.api.timeout.ms";
    private static final String REQUEST_TIMEOUT = "request.timeout.ms";
    private static final String FETCH_WAIT = "fetch.max.wait.ms";

    /** With less than these, a full record could not be sent, or a send not be tried again. */
    private static final Map<String, Long> LEAST = Map.of(
            "max.request.size",
            2L * PatchWriter.RECORD_BYTES,
            "buffer.memory",
            4L * PatchWriter.RECORD_BYTES,
            "retries",
            1L);
    /** With more than this, the broker cannot keep the records in order. */
    private static final Map<String, Long> MOST = Map.of("max.in.flight.requests.per.connection", 5L);

    private static final Map<String, String> OF_CONSUMERS = Map.of(
            "isolation.level",
            "read_committed",
            "enable.auto.commit",
            "false",
            "auto.offset.reset",
            "none",
            "allow.auto.create.topics",
            "false",
            "check.crcs",
            "true");

    private final Map<String, String> given = new TreeMap<>();
    private final Map<String, String> ofProducers;
    private final String brokers;

    /** Each of the user's settings that is overruled gets a warning. */
    ClientSettings(String brokers, String topic, Properties user, Consumer<String> warnings) {
        this.brokers = brokers;
        // Every would-be primary has the same transactional id, so each that starts shuts out the one before.
        this.ofProducers = Map.of(
                "transactional.id",
                "thence-" + topic,
                "acks",
                "all",
                "enable.idempotence",
                "true",
                "transaction.two.phase.commit.enable",
                "false");
        Map<String, String> fixed = new HashMap<>(OF_CONSUMERS);
        fixed.putAll(ofProducers);
        fixed.put("bootstrap.servers", brokers);
        for (String name : new TreeSet<>(user.stringPropertyNames())) {
            String value = user.getProperty(name).strip();
            String needed = fixed.getOrDefault(name, withinBounds(name, value));
            if (!needed.equalsIgnoreCase(value) && !(name.equals("acks") && value.equals("-1"))) {
                warnings.accept("--kafka-config: " + name + " is overruled, as replication needs it to be " + needed);
            }
            if (!fixed.containsKey(name)) {
                given.put(name, needed.equals(value) ? user.getProperty(name) : needed);
            }
        }
    }

    /** A value that is no number is left for Kafka's client to refuse. */
    private static String withinBounds(String name, String value) {
        Long number = Longs.tryParse(value);
        long bounded = number == null
                ? 0
                : Math.min(Math.max(number, LEAST.getOrDefault(name, number)), MOST.getOrDefault(name, Long.MAX_VALUE));
        return number == null || bounded == number ? value : Long.toString(bounded);
    }

    Properties consumer(Duration fetchWait) {
        Properties all =
                with(Map.of(API_TIMEOUT, Integer.toString(PATIENCE_MILLIS), "max.poll.records", "10000"), OF_CONSUMERS);
        all.put(FETCH_WAIT, Long.toString(fetchWait.toMillis()));
        return all;
    }

    Properties producer() {
        return with(Map.of("compression.type", "lz4", "batch.size", "262144", "max.block.ms", "30000"), ofProducers);
    }

    /**
     * This client refuses a call's timeout that is below a request's, so whichever the user has not set makes way for
     * the other.
     */
    Properties admin() {
        long request = number(REQUEST_TIMEOUT, Math.min(PATIENCE_MILLIS, number(API_TIMEOUT, PATIENCE_MILLIS)));
        long call = Math.max(request, number(API_TIMEOUT, PATIENCE_MILLIS));
        return with(Map.of(), Map.of(REQUEST_TIMEOUT, Long.toString(request), API_TIMEOUT, Long.toString(call)));
    }

    private long number(String name, long otherwise) {
        return requireNonNullElse(Longs.tryParse(given.getOrDefault(name, "").strip()), otherwise);
    }

    private Properties with(Map<String, String> defaults, Map<String, String> fixed) {
        Properties all = new Properties();
        all.put("enable.metrics.push", "false");
        all.put("metric.reporters", "");
        all.putAll(defaults);
        all.putAll(given);
        all.putAll(fixed);
        all.put("bootstrap.servers", brokers);
        return all;
    }
}
