package dev.thence.replica;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Looks at single records of a topic. Each method throws Kafka's timeout if the broker does not answer. */
final class TopicInspector implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(20);

    private final TopicPartition partition;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private long lastEnd = -1;
    private Optional<RecordHeaders> last = Optional.empty();

    TopicInspector(Topic topic) {
        partition = topic.partition();
        consumer = topic.newConsumer(Duration.ofMillis(10));
    }

    /** The first offset that has not expired. */
    long start() {
        return requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
    }

    /** The offset before which every transaction has ended. */
    long end() {
        return requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
    }

    /**
     * The last committed record. Transactions' markers and aborted records take offsets too, so it has to be sought.
     */
    Optional<RecordHeaders> last() {
        long start = start();
        long end = end();
        if (end != lastEnd || start == end) {
            last = Optional.empty();
            for (long to = end, width = 4; last.isEmpty() && to > start; to -= width, width *= 4) {
                last = read(Math.max(start, to - width), to, false);
            }
            lastEnd = end;
        }
        return last;
    }

    /**
     * An offset from which everything after a commit is read, and little before it. Commit numbers rise along the
     * topic.
     */
    long before(long commit) {
        long end = end();
        long low = start();
        for (long high = end; high - low > 64; ) {
            long middle = (low + high) >>> 1;
            if (read(middle, end, true)
                    .filter(recordHeaders -> recordHeaders.commit() < commit)
                    .isPresent()) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The first or the last committed record in a range of offsets. */
    private Optional<RecordHeaders> read(long from, long to, boolean first) {
        ConsumerRecord<byte[], byte[]> found = null;
        consumer.seek(partition, from);
        for (int polls = 1; consumer.position(partition) < to; polls++) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (first) {
                    return Optional.of(RecordHeaders.of(record));
                }
                found = record.offset() < to ? record : found;
            }
            // A poll is silent about a broker that has gone, or a topic that has been made again.
            if (polls % 50 == 0 && end() < to) {
                throw new KafkaException("the topic has become shorter");
            }
        }
        return Optional.ofNullable(found).map(RecordHeaders::of);
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
