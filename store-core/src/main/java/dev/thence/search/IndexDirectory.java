package dev.thence.search;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.thence.dictionary.Dictionary;
import dev.thence.limit.Cancellation;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.Version;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** One Lucene index, of a corpus's terms in a range of serial numbers that only grows. One thread uses it at a time. */
final class IndexDirectory implements Closeable {
    /** Not "id", which is the field of Indonesian. */
    static final String ID = "term-id";

    /** Changes whenever terms come to be indexed differently. */
    private static final String LAYOUT = "2";

    private static final String STATE = "state";
    private static final int SAMPLES = 32;
    private final Corpus corpus;

    private final Directory directory;
    private final IndexWriter writer;
    private @Nullable DirectoryReader reader;
    private long end;
    private long saved;
    /** How many terms the dictionary had dropped. The strings of those are missing here. */
    private final long dropped;

    /** An index that starts empty, at a serial number. It takes over the directory. */
    IndexDirectory(Corpus corpus, Directory directory, Dictionary terms, long first) throws IOException {
        this(corpus, directory, IndexWriterConfig.OpenMode.CREATE, terms.dropped(), first);
    }

    private IndexDirectory(Corpus corpus, Directory directory, IndexWriterConfig.OpenMode mode, long dropped, long end)
            throws IOException {
        this.corpus = corpus;
        this.directory = directory;
        this.dropped = dropped;
        this.end = end;
        this.saved = end;
        // Merging on the caller's thread lets a failure, such as a full disk, reach the one who asked.
        writer = new IndexWriter(
                directory,
                (corpus == Corpus.GEOMETRIES ? BoxFields.config() : new IndexWriterConfig(TextAnalysis.ANALYZER))
                        .setOpenMode(mode)
                        .setCommitOnClose(false)
                        .setMergeScheduler(new SerialMergeScheduler()));
    }

    /** Opens a saved index, or gives null if it is not one of this dictionary. Throws if it is missing or damaged. */
    static @Nullable IndexDirectory reopen(Corpus corpus, Directory directory, Dictionary terms) throws IOException {
        try (DirectoryReader stored = DirectoryReader.open(directory)) {
            String state = stored.getIndexCommit().getUserData().getOrDefault(STATE, "0 ");
            long end = Long.parseLong(state.substring(0, state.indexOf(' ')));
            if (end < 1 || end > terms.end() || !state.equals(state(terms, end))) {
                return null;
            }
            for (LeafReaderContext part : stored.leaves()) {
                part.reader().checkIntegrity();
            }
            return new IndexDirectory(corpus, directory, IndexWriterConfig.OpenMode.APPEND, terms.dropped(), end);
        }
    }

    /** Ties an index to a dictionary, by the last terms that it covers and by others spread over the rest. */
    private static String state(Dictionary terms, long end) {
        Hasher sample = Hashing.farmHashFingerprint64().newHasher();
        for (int i = 1; i <= SAMPLES; i++) {
            for (long serial : new long[] {Math.max(1, end - i), Math.max(1, (end - 1) / SAMPLES * i)}) {
                terms.forEach(
                        serial,
                        Math.min(serial + 1, end),
                        (term, number) -> sample.putLong(number).putBytes(term));
            }
        }
        return end + " " + terms.dropped() + " " + LAYOUT + " " + Version.LATEST + " " + sample.hash();
    }

    /** The serial number that the range ends before. */
    long end() {
        return end;
    }

    long dropped() {
        return dropped;
    }

    /** The serial numbers that a restart would have to index again. */
    long unsaved() {
        return end - saved;
    }

    void extend(Dictionary terms, long newEnd, Cancellation cancellation) throws IOException {
        List<Iterable<Field>> documents = new ArrayList<>();
        corpus.forEach(
                terms,
                end,
                newEnd,
                (term, id) -> documents.add(
                        corpus == Corpus.GEOMETRIES
                                ? BoxFields.of(term, id, cancellation)
                                : Iterables.concat(List.of(new NumericDocValuesField(ID, id)), fields(term))));
        for (Iterable<Field> document : documents) {
            writer.addDocument(document);
        }
        end = newEnd;
    }

    private static List<Field> fields(Value term) {
        return term instanceof Literal string
                ? List.of(new Field(TextAnalysis.field(string), string.getLabel(), TextField.TYPE_NOT_STORED))
                : NameSearch.fields(term.stringValue());
    }

    void save(Dictionary terms) throws IOException {
        writer.setLiveCommitData(Map.of(STATE, state(terms, end)).entrySet());
        writer.commit();
        saved = end;
    }

    /** All that has been added, for a caller that will add no more and so needs no other reader. */
    DirectoryReader readLast() throws IOException {
        return DirectoryReader.open(writer);
    }

    /**
     * All that has been added. It stays readable, whatever becomes of the index, until the caller's {@code decRef}. */
    DirectoryReader read() throws IOException {
        DirectoryReader fresh =
                reader == null ? DirectoryReader.open(writer) : DirectoryReader.openIfChanged(reader, writer);
        if (fresh != null) {
            IOUtils.close(reader);
            reader = fresh;
        }
        requireNonNull(reader).incRef();
        return reader;
    }

    @Override
    public void close() {
        IOUtils.closeWhileHandlingException(reader, writer, directory);
    }
}
