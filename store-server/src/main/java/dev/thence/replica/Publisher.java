package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thence.journal.Outbox;
import dev.thence.journal.Standing;
import dev.thence.store.ChangeCodec;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One connection over which a store publishes. Making it shuts out any earlier producer. After a failure, make another. */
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
    private @Nullable Stamp sent;

    private long bytes;
    private long published = Stamp.NONE;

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

    /** Says in the topic that a term's primary goes on from a commit. */
    void mark(long term, long commit, boolean voiding) {
        send(
                new Stamp(store.standing().identity(), term, Stamp.Kind.MARK, commit, 0, true),
                (voiding ? "TA .\n" : "").getBytes(UTF_8));
        endTransaction();
    }

    /** Goes on from the topic's last whole commit, or sends the whole store if the outbox does not reach back to it. */
    void resumeAfter(long commit) {
        published = commit;
        if (commit < store.standing().acknowledged()) {
            try (Snapshot snapshot = store.snapshot()) {
                PatchWriter base = writer(Stamp.Kind.BASE, snapshot.summary().commit());
                snapshot.copyTo(base);
                base.finish();
                endTransaction();
            }
        }
        changes = store.changesAfter(published);
    }

    /** Publishes some of the commits that are waiting, and says whether there were any. */
    boolean step() {
        List<Outbox.Chunk> chunks = requireNonNull(changes).next();
        for (Outbox.Chunk chunk : chunks) {
            patch = chunk.first() ? writer(Stamp.Kind.COMMIT, chunk.commit()) : requireNonNull(patch);
            ChangeCodec.decode(chunk, patch);
            if (chunk.last()) {
                patch.finish();
            }
        }
        endTransaction();
        return !chunks.isEmpty();
    }

    private PatchWriter writer(Stamp.Kind kind, long commit) {
        Standing own = store.standing();
        return new PatchWriter(new Stamp(own.identity(), own.term(), kind, commit, 0, false), this::send);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A record that fails makes its transaction fail.
    private void send(Stamp stamp, byte[] value) {
        if (sent == null) {
            producer.beginTransaction();
        }
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(partition.topic(), partition.partition(), null, value);
        stamp.writeTo(record.headers());
        sending.accept(stamp.complete());
        producer.send(record);
        sent = stamp;
        bytes += value.length;
        if (bytes >= TRANSACTION_BYTES) {
            endTransaction();
        }
    }

    private void endTransaction() {
        if (sent != null) {
            producer.commitTransaction();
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
