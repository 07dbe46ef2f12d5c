package dev.thence.search;

import com.google.common.io.Closer;
import dev.thence.StoreException;
import java.io.Closeable;
import java.io.IOException;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.IOUtils;

/**
 * The terms of one snapshot, as one reader. It joins the store's shared index with one of the terms that only the snapshot has.
 *
 * @param shared how many of the reader's leaves are the shared index's. They come first
 * @param committed the serial number from which the shared index's terms are not the snapshot's
 * @param resources what to let go of when it is closed
 */
record IndexReading(IndexReader reader, int shared, long committed, Closer resources) implements Closeable {
    /** The serial number below which a leaf's terms count. */
    long endSerial(LeafReaderContext leaf) {
        return leaf.ord < shared ? committed : Long.MAX_VALUE;
    }

    /** Keeps the index's files mapped until {@link #release}, even if another thread closes the reading meanwhile. */
    void hold() {
        if (!reader.tryIncRef()) {
            throw new StoreException("the search was closed");
        }
    }

    void release() {
        IOUtils.closeWhileHandlingException(reader::decRef);
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }
}
