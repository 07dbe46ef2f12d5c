package dev.thence.shacl.data;

import dev.thence.dictionary.Dictionary;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import org.eclipse.rdf4j.model.Value;

/** The ids of the shapes' own terms, remembered from one commit to the next. */
public final class KnownIds {
    private final Object2LongMap<Value> ids = new Object2LongOpenHashMap<>();
    private long dropped;
    private long committedEnd;

    /** Prepares for a commit on top of one that has this dictionary. */
    public KnownIds after(Dictionary committed) {
        if (committed.dropped() != dropped || committed.end() < committedEnd) {
            ids.clear();
        }
        dropped = committed.dropped();
        committedEnd = committed.end();
        return this;
    }

    /** It is {@link Ids#NONE} if it is not known. */
    long get(Value term) {
        return ids.getLong(term);
    }

    /** An id that the commit itself has given out is not kept, as the commit may fail. */
    void offer(Value term, long id) {
        if (Ids.entry(id) < committedEnd) {
            ids.put(term, id);
        }
    }
}
