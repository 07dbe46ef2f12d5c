package dev.thence.term;

import dev.thence.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;

/** The terms of a snapshot. Immutable, and safe for any number of threads. */
public final class Dictionary {
    private final Segment[] segments;
    private final long end;
    private final long size;

    /** The segments are given oldest first, and each starts where the one before it ends. */
    public Dictionary(List<Segment> segments) {
        List<Segment> used = new ArrayList<>(segments);
        used.removeIf(segment -> segment.size() == 0);
        this.segments = used.toArray(new Segment[0]);
        this.size = used.stream().mapToLong(Segment::size).sum();
        this.end = segments.isEmpty() ? 1 : segments.get(segments.size() - 1).end();
    }

    /** The serial number that the next new term gets. */
    public long end() {
        return end;
    }

    /** The number of terms. */
    public long size() {
        return size;
    }

    /** The number of terms that have been dropped as unused. While it stays the same, so does every id. */
    public long dropped() {
        return end - 1 - size;
    }

    /** The term's id, or {@link Ids#NONE}. */
    public long id(Value term) {
        if (!TermCodec.canEncode(term)) {
            return Ids.NONE;
        }
        byte[] bytes = TermCodec.encodeChecked(term);
        return find(TermCodec.hash(bytes, 0, bytes.length), bytes, 0, bytes.length, end);
    }

    /** Looks in the segments that start below a serial number. */
    long find(long hash, byte[] bytes, int from, int to, long below) {
        for (Segment segment : segments) {
            long id = segment.first() < below ? segment.find(hash, bytes, from, to) : Ids.NONE;
            if (id != Ids.NONE) {
                return id;
            }
        }
        return Ids.NONE;
    }

    public Value term(long id) {
        Value term = segment(id).value(Ids.serial(id));
        if (term == null) {
            throw missing(id);
        }
        return term;
    }

    /** Gives each string, with a language or without, and its id, for the serial numbers in a range. */
    public void forEachString(long from, long to, ObjLongConsumer<Literal> out) {
        for (Segment segment : segments) {
            segment.forEach(Math.max(from, segment.first()), Math.min(to, segment.end()), (term, serial) -> {
                if (term[0] == TermCodec.STRING_TAG || term[0] == TermCodec.LANGUAGE_TAG) {
                    out.accept((Literal) TermCodec.decode(term), Ids.of(serial, Ids.LITERAL));
                }
            });
        }
    }

    byte[] bytes(long id) {
        byte[] term = segment(id).bytes(Ids.serial(id));
        if (term == null) {
            throw missing(id);
        }
        return term;
    }

    private Segment segment(long id) {
        long serial = Ids.serial(id);
        for (Segment segment : segments) {
            if (serial < segment.end() && serial >= segment.first()) {
                return segment;
            }
        }
        throw missing(id);
    }

    private static StoreException missing(long id) {
        return new StoreException("the dictionary has no term with id " + id);
    }
}
