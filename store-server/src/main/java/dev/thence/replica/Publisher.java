package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thence.storage.file.Outbox;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.Store;
import dev.thence.store.commit.ChangeCodec;
import dev.thence.store.layer.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One connection over which a store publishes. Making it shuts out any earlier producer. After a failure, make another.
 */
final class Publisher implements AutoCloseable {
    /** A large commit is spread over transactions of this size, so that none runs into Kafka's time limit. */
    private static final long TRANSACTION_BYTES = 16L << 20;

    private final Store store;
    private final TopicPartition partition;
    private final KafkaProducer<byte[], byte[]> producer;
    /** Hears of each commit whose last record is about to be sent. */
    private final LongConsumer sending;

    private Outbox.@Nullable Reader changes;
    private @Nullable PatchWriter patch;
    /** The last record of the open transaction, and the bytes in it. */
    private @Nullable RecordHeaders sent;

    private long bytes;
    private long published = RecordHeaders.NONE;

    /** The topic has had records up to this offset, so the next one belongs there or later. */
    private long end;

    private final AtomicLong firstOffset = new AtomicLong(Long.MAX_VALUE);
    private final AtomicLong lastOffset = new AtomicLong();

    /** The topic no longer has records that it acknowledged, as when it has been deleted and made again. */
    static final class LostRecordsException extends KafkaException {
        private static final long serialVersionUID = 1;

        LostRecordsException() {
            super("the topic has lost records that it acknowledged");
        }
    }

    Publisher(Store store, Topic topic, LongConsumer sending) {
        this.store = store;
        this.partition = topic.partition();
        this.sending = sending;
        this.producer = topic.newProducer();
        try {
            producer.initTransactions();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The last commit that Kafka has acknowledged on this connection. */
    long published() {
        return published;
    }

    /** Takes note of where the topic ends, and throws if that is before where it did. */
    void sawEnd(long offset) {
        if (offset < end) {
            throw new LostRecordsException();
        }
        end = offset;
    }

    /** Says in the topic that an epoch's primary goes on from a commit. */
    void mark(long epoch, long commit, boolean voiding) {
        send(
                new RecordHeaders(store.feed().state().identity(), epoch, RecordHeaders.Kind.MARK, commit, 0, true),
                (voiding ? "TA .\n" : "").getBytes(UTF_8));
        endTransaction();
    }

    /** Goes on from the topic's last whole commit, or sends the whole store if the outbox does not reach back to it. */
    void resumeAfter(long commit) {
        published = commit;
        if (commit < store.feed().state().acknowledged()) {
            try (Snapshot snapshot = store.snapshot()) {
                PatchWriter base =
                        writer(RecordHeaders.Kind.BASE, snapshot.summary().commit());
                snapshot.copyTo(base);
                base.finish();
                endTransaction();
            }
        }
        changes = store.feed().changesAfter(published);
    }

    /** Publishes some of the commits that are waiting, and says whether there were any. */
    boolean step() {
        List<Outbox.Chunk> chunks = requireNonNull(changes).next();
        for (Outbox.Chunk chunk : chunks) {
            patch = chunk.first() ? writer(RecordHeaders.Kind.COMMIT, chunk.commit()) : requireNonNull(patch);
            ChangeCodec.decode(chunk, patch);
            if (chunk.last()) {
                patch.finish();
            }
        }
        endTransaction();
        return !chunks.isEmpty();
    }

    private PatchWriter writer(RecordHeaders.Kind kind, long commit) {
        ReplicationState own = store.feed().state();
        return new PatchWriter(new RecordHeaders(own.identity(), own.epoch(), kind, commit, 0, false), this::send);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A record that fails makes its transaction fail.
    private void send(RecordHeaders recordHeaders, byte[] value) {
        if (sent == null) {
            producer.beginTransaction();
        }
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(partition.topic(), partition.partition(), null, value);
        recordHeaders.writeTo(record.headers());
        sending.accept(recordHeaders.complete());
        producer.send(record, (written, failure) -> {
            if (failure == null) {
                firstOffset.accumulateAndGet(written.offset(), Math::min);
                lastOffset.set(written.offset());
            }
        });
        sent = recordHeaders;
        bytes += value.length;
        if (bytes >= TRANSACTION_BYTES) {
            endTransaction();
        }
    }

    private void endTransaction() {
        if (sent != null) {
            // A commit must not become visible, or be acknowledged, in a topic that lacks those before it.
            producer.flush();
            if (firstOffset.getAndSet(Long.MAX_VALUE) < end) {
                producer.abortTransaction();
                throw new LostRecordsException();
            }
            producer.commitTransaction();
            end = lastOffset.get() + 1;
            published = sent.complete();
            sent = null;
            bytes = 0;
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
