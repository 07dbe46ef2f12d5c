package dev.thence.search;

import static java.util.Objects.requireNonNull;

import dev.thence.StoreException;
import dev.thence.geometry.Box;
import dev.thence.term.Ids;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/**
 * Finds the geometry literals of one snapshot whose boxes meet some windows. They may include literals that no quad uses. One thread
 * searches at a time.
 */
public final class BoxSearch implements AutoCloseable {
    /** Takes each literal once. */
    public interface Candidates {
        /** One that is just this point, in longitude and latitude. */
        void point(long id, double longitude, double latitude);

        void other(long id);
    }

    /** The entries of one field in one part of the index. */
    private record Tree(PointValues entries, double reach, long endSerial) {}

    private final IndexReading reading;
    private final Path path;
    private final List<Tree> trees = new ArrayList<>();

    BoxSearch(IndexReading reading, Path path) throws IOException {
        this.reading = reading;
        this.path = path;
        for (LeafReaderContext leaf : reading.reader().leaves()) {
            for (FieldInfo field : leaf.reader().getFieldInfos()) {
                PointValues entries = leaf.reader().getPointValues(field.name);
                if (entries != null) {
                    trees.add(new Tree(entries, BoxFields.reach(field.name), reading.endSerial(leaf)));
                }
            }
        }
    }

    public void search(List<Box> windows, Candidates out) {
        Box[] boxes = windows.toArray(Box[]::new);
        reading.hold();
        try {
            for (Tree tree : trees) {
                Visitor visitor = new Visitor(tree, boxes, out);
                if (visitor.reaches(tree.entries.getMinPackedValue(), tree.entries.getMaxPackedValue())) {
                    tree.entries.intersect(visitor);
                }
            }
        } catch (IOException e) {
            throw StoreException.cannot("read", path, e);
        } finally {
            reading.release();
        }
    }

    /** About how many literals a search would find. It takes much less time than the search. */
    public long estimate(List<Box> windows) {
        reading.hold();
        try {
            return trees.stream()
                    .mapToLong(tree ->
                            tree.entries.estimatePointCount(new Visitor(tree, windows.toArray(Box[]::new), null)))
                    .sum();
        } finally {
            reading.release();
        }
    }

    @Override
    public void close() {
        IOUtils.closeWhileHandlingException(reading);
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Visitor(
            Tree tree, Box[] windows, @Nullable Candidates out) implements PointValues.IntersectVisitor {
        /** Whether a box whose corner lies in a cell may meet a window. */
        boolean reaches(byte[] least, byte[] most) {
            return meets(
                    BoxFields.number(least, BoxFields.WEST),
                    BoxFields.number(least, BoxFields.SOUTH),
                    BoxFields.number(most, BoxFields.WEST) + tree.reach,
                    BoxFields.number(most, BoxFields.SOUTH) + tree.reach);
        }

        private boolean meets(double west, double south, double east, double north) {
            for (Box window : windows) {
                if (window.meets(west, south, east, north)) {
                    return true;
                }
            }
            return false;
        }

        /** A search never calls a cell inside, as Lucene would then not give its entries, which have the ids. */
        @Override
        public PointValues.Relation compare(byte[] least, byte[] most) {
            if (!reaches(least, most)) {
                return PointValues.Relation.CELL_OUTSIDE_QUERY;
            }
            return out == null && holdsCorner(least) && holdsCorner(most)
                    ? PointValues.Relation.CELL_INSIDE_QUERY
                    : PointValues.Relation.CELL_CROSSES_QUERY;
        }

        private boolean holdsCorner(byte[] entry) {
            double west = BoxFields.number(entry, BoxFields.WEST);
            double south = BoxFields.number(entry, BoxFields.SOUTH);
            return meets(west, south, west, south);
        }

        @Override
        public void visit(int document) {
            throw new IllegalStateException("an entry came without its id");
        }

        @Override
        public void visit(int document, byte[] entry) {
            boolean isPoint = tree.reach == 0;
            double west = BoxFields.number(entry, BoxFields.WEST);
            double south = BoxFields.number(entry, BoxFields.SOUTH);
            double east = isPoint ? west : BoxFields.number(entry, BoxFields.EAST);
            double north = isPoint ? south : BoxFields.number(entry, BoxFields.NORTH);
            long id = NumericUtils.sortableBytesToLong(entry, BoxFields.ID);
            if (!meets(west, south, east, north) || Ids.serial(id) >= tree.endSerial) {
                return;
            }
            if (isPoint) {
                requireNonNull(out).point(id, west, south);
            } else {
                requireNonNull(out).other(id);
            }
        }
    }
}
