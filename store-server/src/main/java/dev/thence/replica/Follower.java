package dev.thence.replica;

import dev.thence.store.Store;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** One connection over which a store follows a topic. After any failure, make another. */
final class Follower implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);

    private final TopicPartition partition;

    private final TopicInspector inspector;
    private final ChangeApplier applier;
    private final KafkaConsumer<byte[], byte[]> consumer;

    Follower(Store store, Topic topic, TopicInspector inspector) {
        this.partition = topic.partition();

        this.inspector = inspector;
        this.applier = new ChangeApplier(store, topic.toString());
        Optional<RecordHeaders> last = inspector.last();
        last.ifPresent(applier::checkOwner);
        if (last.isEmpty() && inspector.start() > 0 && ChangeApplier.isNew(store)) {
            throw applier.gap();
        }
        long from = inspector.before(store.lastCommit());
        this.consumer = topic.newConsumer(POLL);
        consumer.seek(partition, from);
    }

    /** Applies what arrives within a moment. */
    void step() {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
            applier.apply(RecordHeaders.of(record), Objects.requireNonNullElse(record.value(), new byte[0]));
        }
        applier.flush();
    }

    /** Applies everything that the topic has now. */
    void catchUp() {
        for (long end = inspector.end(); consumer.position(partition) < Math.min(end, inspector.end()); ) {
            step();
        }
    }

    @Override
    public void close() {
        try (applier) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}
