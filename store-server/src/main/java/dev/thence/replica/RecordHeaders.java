package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * What a record's headers say of it.
 *
 * @param part the record's place among those of its commit, from 0
 * @param last whether it completes its commit
 */
record RecordHeaders(UUID store, long epoch, RecordHeaders.Kind kind, long commit, int part, boolean last) {
    /** In place of a commit number, where the topic holds no whole state. */
    static final long NONE = -1;

    /** What a record holds. */
    enum Kind {
        /** The changes that lead from the commit before to this one. */
        COMMIT,
        /** Everything that the store holds as of a commit. */
        BASE,
        /** No changes: the primary of this epoch goes on from this commit, and any unfinished one is void. */
        MARK
    }

    /** The last commit that is whole in the topic, as of this record. */
    long complete() {
        return last ? commit : kind == Kind.COMMIT ? commit - 1 : NONE;
    }

    void writeTo(Headers headers) {
        BiConsumer<String, Object> put =
                (name, value) -> headers.add("thence-" + name, value.toString().getBytes(UTF_8));
        put.accept("store", store);
        put.accept("term", epoch);
        put.accept("kind", kind.name().toLowerCase(Locale.ROOT));
        put.accept("commit", commit);
        put.accept("part", part);
        put.accept("last", last);
    }

    static RecordHeaders of(ConsumerRecord<byte[], byte[]> record) {
        UnaryOperator<String> get = name -> {
            Header header = record.headers().lastHeader("thence-" + name);
            return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
        };
        try {
            return new RecordHeaders(
                    UUID.fromString(get.apply("store")),
                    Long.parseLong(get.apply("term")),
                    Kind.valueOf(get.apply("kind").toUpperCase(Locale.ROOT)),
                    Long.parseLong(get.apply("commit")),
                    Integer.parseInt(get.apply("part")),
                    Boolean.parseBoolean(get.apply("last")));
        } catch (IllegalArgumentException e) {
            throw new FatalReplicationException("the record at offset " + record.offset() + " of the topic "
                    + record.topic() + " is not from a Thence primary. Give each store a topic of its own");
        }
    }
}
