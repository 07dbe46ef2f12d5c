package dev.thence.store.commit;

import com.google.common.base.Suppliers;
import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.Outbox;
import dev.thence.store.layer.FactDelta;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/**
 * One chunk of the feed: some of the facts that a commit gained and lost. A small commit has just one.
 *
 * <pre>
 * int64 the commit before, int64 the time in milliseconds, int8 whether OWL was maintained before and after,
 * int32 the length of its terms in full, and then for each line: int8 the regimes' bits times 2, plus 1 if gained; four terms
 * </pre>
 *
 * The terms are written as {@link ChangeCodec} writes them.
 */
public final class FeedPart {
    /** A quad that some regimes have gained, or lost. */
    public record Line(boolean gained, int regimes, Statement quad) {
        public boolean isOf(Regime regime) {
            return (regimes & FactDelta.bit(regime)) != 0;
        }
    }

    private static final int HEADER = 2 * Long.BYTES + 1 + Integer.BYTES;
    private static final int MAX_RENDERINGS = 4;

    final Outbox.Chunk chunk;
    final long time;
    final boolean hasOwl;
    final int weight;

    private final long previous;
    private final Supplier<List<Line>> lines = Suppliers.memoize(this::decode);
    private final Map<Object, byte[]> renderings = new ConcurrentHashMap<>(2);

    FeedPart(Outbox.Chunk chunk) {
        ByteBuffer header = chunk.changes().duplicate();
        this.chunk = chunk;
        this.previous = header.getLong();
        this.time = header.getLong();
        this.hasOwl = header.get() != 0;
        this.weight = header.getInt();
    }

    public long commit() {
        return chunk.commit();
    }

    /** The commit before. It is the one with the next lower number, unless a replica has caught up by many at once. */
    public long previous() {
        return previous;
    }

    public boolean isFirst() {
        return chunk.first();
    }

    public boolean isLast() {
        return chunk.last();
    }

    public List<Line> lines() {
        return lines.get();
    }

    /** The part as text. Readers that ask with equal keys share the work. */
    public byte[] rendered(Object key, Function<FeedPart, byte[]> renderer) {
        byte[] known = renderings.get(key);
        return known != null
                ? known
                : renderings.size() < MAX_RENDERINGS
                        ? renderings.computeIfAbsent(key, absent -> renderer.apply(this))
                        : renderer.apply(this);
    }

    private List<Line> decode() {
        List<Line> all = new ArrayList<>();
        TermPlace[] places = TermPlace.ofQuad();
        for (ByteBuffer in = chunk.changes().duplicate().position(HEADER); in.hasRemaining(); ) {
            int kind = in.get();
            Statement quad = SimpleValueFactory.getInstance()
                    .createStatement(
                            (Resource) places[0].read(in), (IRI) places[1].read(in), places[2].read(in), (Resource)
                                    places[3].read(in));
            all.add(new Line((kind & 1) != 0, kind >> 1, quad));
        }
        return Collections.unmodifiableList(all);
    }

    /** Writes the chunks of one commit. */
    static final class Writer implements FactDelta.RegimeChanges {
        private final CommitMetadata before;
        private final CommitMetadata after;
        private final Dictionary terms;
        private final Consumer<byte[]> chunks;
        private final long time = System.currentTimeMillis();
        private final FastByteArrayOutputStream out = new FastByteArrayOutputStream(1024);
        private TermPlace[] places = TermPlace.ofQuad();
        private int fullBytes;
        private boolean first = true;

        Writer(CommitMetadata before, CommitMetadata after, Dictionary terms, Consumer<byte[]> chunks) {
            this.before = before;
            this.after = after;
            this.terms = terms;
            this.chunks = chunks;
        }

        @Override
        public void accept(boolean gained, int regimes, long s, long p, long o, long g) {
            if (fullBytes >= ChangeCodec.CHUNK_BYTES) {
                flush(false);
            }
            out.write(regimes << 1 | (gained ? 1 : 0));
            fullBytes += places[0].write(terms.term(s), out)
                    + places[1].write(terms.term(p), out)
                    + places[2].write(terms.term(o), out)
                    + places[3].write(g == Ids.NONE ? null : terms.term(g), out);
        }

        void flush(boolean ending) {
            ByteBuffer bytes = ByteBuffer.allocate(HEADER + out.length)
                    .putLong(before.commit())
                    .putLong(time)
                    .put((byte) (before.reasoning().owl() && after.reasoning().owl() ? 1 : 0))
                    .putInt(fullBytes)
                    .put(out.array, 0, out.length);
            chunks.accept(Outbox.chunk(after.commit(), true, first, ending, bytes.array()));
            out.reset();
            places = TermPlace.ofQuad();
            fullBytes = 0;
            first = false;
        }
    }
}
