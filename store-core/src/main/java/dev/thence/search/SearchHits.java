package dev.thence.search;

import com.google.common.base.Preconditions;
import dev.thence.limit.Cancellation;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.function.LongConsumer;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;

/** The strings that match a search, by id, the best first. */
public final class SearchHits {
    /** The heap that a hit is charged. */
    public static final int BYTES_EACH = 20;

    private final LongArrayList ids = new LongArrayList();
    private final FloatArrayList scores = new FloatArrayList();

    SearchHits() {}

    public int size() {
        return ids.size();
    }

    public long id(int rank) {
        return ids.getLong(rank);
    }

    public float score(int rank) {
        return scores.getFloat(rank);
    }

    /** Adds every match in one part of an index whose serial number is below a bound. */
    void collect(Weight search, LeafReaderContext part, long endSerial, Cancellation cancellation, LongConsumer heap)
            throws IOException {
        Scorer matches = search.scorer(part);
        if (matches == null) {
            return;
        }
        NumericDocValues id = DocValues.getNumeric(part.reader(), IndexDirectory.ID);
        DocIdSetIterator documents = matches.iterator();
        while (documents.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
            cancellation.check();
            if (id.advanceExact(documents.docID()) && Ids.serial(id.longValue()) < endSerial) {
                heap.accept(BYTES_EACH);
                ids.add(id.longValue());
                scores.add(matches.score());
                Preconditions.checkArgument(Float.isFinite(scores.getFloat(size() - 1)), "its boosts are too large");
            }
        }
    }

    void sort() {
        it.unimi.dsi.fastutil.Arrays.quickSort(
                0,
                size(),
                (a, b) -> score(a) == score(b) ? Long.compare(id(a), id(b)) : Float.compare(score(b), score(a)),
                (a, b) -> {
                    ids.set(a, ids.set(b, id(a)));
                    scores.set(a, scores.set(b, score(a)));
                });
    }
}
