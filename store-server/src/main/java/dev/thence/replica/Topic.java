package dev.thence.replica;

import com.google.common.base.Throwables;
import dev.thence.InputException;
import dev.thence.io.read.Input;
import dev.thence.io.read.Text;
import java.io.IOException;
import java.io.StringReader;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Where a topic is, and how to reach it. */
public final class Topic {
    private static final Pattern URL =
            Pattern.compile("kafka://((?:[^/,@\\s]+:\\d{1,5})(?:,[^/,@\\s]+:\\d{1,5})*)/([\\w.-]{1,249})");
    private static final String PATIENCE_MILLIS = "5000";

    private final String brokers;
    private final TopicPartition partition;
    private final Properties settings = new Properties();

    /** The file, if there is one, has settings for Kafka's clients, such as those of TLS and SASL. */
    public Topic(String url, @Nullable Path settingsFile) {
        Matcher parts = URL.matcher(url);
        if (!parts.matches()) {
            throw new InputException(
                    "a topic is named as kafka://HOST:PORT/TOPIC, with commas between several brokers. Passwords go in --kafka-config");
        }
        brokers = parts.group(1);
        partition = new TopicPartition(parts.group(2), 0);
        if (settingsFile != null) {
            try {
                settings.load(new StringReader(Text.read(Input.of(settingsFile), null)));
            } catch (IOException | IllegalArgumentException e) {
                throw new InputException(settingsFile + " is not a properties file: " + e.getMessage());
            }
        }
    }

    TopicPartition partition() {
        return partition;
    }

    /** The user's settings overrule the defaults, but not those that correctness rests on. */
    private Properties settings(Map<String, String> defaults, Map<String, String> fixed) {
        Properties all = new Properties();
        all.put("enable.metrics.push", "false");
        all.put("metric.reporters", "");
        all.putAll(defaults);
        all.putAll(settings);
        all.putAll(fixed);
        all.put("bootstrap.servers", brokers);
        return all;
    }

    /** A client that cannot even be made has wrong settings, unless it is only that no broker's name resolves yet. */
    private static <T> T configured(Supplier<T> client) {
        try {
            return client.get();
        } catch (KafkaException e) {
            Throwable cause = Throwables.getRootCause(e);
            if (String.valueOf(cause.getMessage()).contains("No resolvable bootstrap")) {
                throw e;
            }
            throw new InputException("Kafka's client refuses its settings: " + cause.getMessage());
        }
    }

    /** Reads committed records only. A fetch at the end of the topic waits so long for more. */
    KafkaConsumer<byte[], byte[]> newConsumer(Duration fetchWait) {
        KafkaConsumer<byte[], byte[]> consumer = configured(() -> new KafkaConsumer<>(
                settings(
                        Map.of("default.api.timeout.ms", PATIENCE_MILLIS, "max.poll.records", "10000"),
                        Map.of(
                                "isolation.level",
                                "read_committed",
                                "enable.auto.commit",
                                "false",
                                "auto.offset.reset",
                                "none",
                                "allow.auto.create.topics",
                                "false",
                                "fetch.max.wait.ms",
                                Long.toString(fetchWait.toMillis()))),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer()));
        consumer.assign(List.of(partition));
        return consumer;
    }

    /** Every would-be primary has the same transactional id, so each that starts shuts out the one before. */
    KafkaProducer<byte[], byte[]> newProducer() {
        return configured(() -> new KafkaProducer<>(
                settings(
                        Map.of(
                                "transactional.id",
                                "thence-" + partition.topic(),
                                "compression.type",
                                "lz4",
                                "batch.size",
                                "262144",
                                "max.block.ms",
                                "30000"),
                        Map.of("acks", "all", "enable.idempotence", "true")),
                new ByteArraySerializer(),
                new ByteArraySerializer()));
    }

    /** Creates it, with the broker's default replication, unless it is there. */
    void create() throws InterruptedException {
        Admin admin = configured(() -> Admin.create(settings(
                Map.of("default.api.timeout.ms", PATIENCE_MILLIS, "request.timeout.ms", PATIENCE_MILLIS), Map.of())));
        try {
            if (!admin.listTopics().names().get().contains(partition.topic())) {
                admin.createTopics(List.of(new NewTopic(partition.topic(), Optional.of(1), Optional.empty())))
                        .all()
                        .get();
            }
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw new KafkaException(e.getCause());
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    @Override
    public String toString() {
        return "kafka://" + brokers + "/" + partition.topic();
    }
}
