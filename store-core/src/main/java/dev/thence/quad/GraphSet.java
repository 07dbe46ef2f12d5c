package dev.thence.quad;

import dev.thence.dictionary.Dictionary;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArraySet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The graphs that a scan reads. */
public final class GraphSet {
    /** Every graph, the unnamed one too. */
    public static final GraphSet ALL = new GraphSet(null, true);
    /** Every named graph. */
    public static final GraphSet NAMED = new GraphSet(null, false);

    private final long @Nullable [] ids;
    private final boolean unnamed;
    private final LongSet hidden;

    private GraphSet(long @Nullable [] ids, boolean unnamed) {
        this(ids, unnamed, LongSet.of());
    }

    private GraphSet(long @Nullable [] ids, boolean unnamed, LongSet hidden) {
        this.hidden = hidden;
        this.ids = ids;
        this.unnamed = unnamed;
    }

    /** Just these, where {@link Ids#NONE} is the unnamed graph. */
    public static GraphSet of(long... ids) {
        return new GraphSet(Arrays.stream(ids).sorted().distinct().toArray(), false);
    }

    /** Just these, where null is the unnamed graph. Names that the dictionary lacks name no graph. */
    public static GraphSet of(Dictionary dictionary, Collection<? extends @Nullable Value> names) {
        LongArrayList ids = new LongArrayList();
        for (Value name : names) {
            long id = name == null ? Ids.NONE : dictionary.id(name);
            if (name == null || id != Ids.NONE) {
                ids.add(id);
            }
        }
        return of(ids.toLongArray());
    }

    /** The same set, in which some named graphs are found only by those who name them. */
    public GraphSet hiding(Dictionary dictionary, List<IRI> names) {
        LongSet graphs = new LongArraySet();
        names.forEach(name -> graphs.add(dictionary.id(name)));
        graphs.remove(Ids.NONE);
        return graphs.isEmpty() ? this : new GraphSet(ids, unnamed, graphs);
    }

    public boolean contains(long graph, boolean byName) {
        return ids == null
                ? (unnamed || graph != Ids.NONE) && (byName || !hidden.contains(graph))
                : Arrays.binarySearch(ids, graph) >= 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof GraphSet that
                && Arrays.equals(ids, that.ids)
                && unnamed == that.unnamed
                && hidden.equals(that.hidden);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(ids) + (unnamed ? 1 : 0);
    }

    /** The one graph in this set, or {@link Scan#ANY} if there is not exactly one. */
    long only() {
        return ids != null && ids.length == 1 ? ids[0] : Scan.ANY;
    }
}
