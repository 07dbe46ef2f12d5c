package dev.thence.replica;

import com.google.common.base.Throwables;
import dev.thence.InputException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import java.io.IOException;
import java.io.StringReader;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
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

    private final String brokers;
    private final TopicPartition partition;
    private final ClientSettings settings;

    /** The file, if there is one, has settings for Kafka's clients, such as those of TLS and SASL. */
    public Topic(String url, @Nullable Path settingsFile, Consumer<String> warnings) {
        Matcher parts = URL.matcher(url);
        if (!parts.matches()) {
            throw new InputException(
                    "a topic is named as kafka://HOST:PORT/TOPIC, with commas between several brokers. Passwords go in --kafka-config");
        }
        brokers = parts.group(1);
        partition = new TopicPartition(parts.group(2), 0);
        Properties given = new Properties();
        if (settingsFile != null) {
            try {
                given.load(new StringReader(StrictDecoder.read(Input.of(settingsFile), null)));
            } catch (IOException | IllegalArgumentException e) {
                throw new InputException(settingsFile + " is not a properties file: " + e.getMessage());
            }
        }
        settings = new ClientSettings(brokers, partition.topic(), given, warnings);
    }

    TopicPartition partition() {
        return partition;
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
                settings.consumer(fetchWait), new ByteArrayDeserializer(), new ByteArrayDeserializer()));
        consumer.assign(List.of(partition));
        return consumer;
    }

    KafkaProducer<byte[], byte[]> newProducer() {
        return configured(
                () -> new KafkaProducer<>(settings.producer(), new ByteArraySerializer(), new ByteArraySerializer()));
    }

    /** Creates it, with the broker's default replication, unless it is there. */
    void create() throws InterruptedException {
        Admin admin = configured(() -> Admin.create(settings.admin()));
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
