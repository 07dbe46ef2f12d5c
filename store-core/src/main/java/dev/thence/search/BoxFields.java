package dev.thence.search;

import dev.thence.geometry.Box;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.limit.Cancellation;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.FilterCodec;
import org.apache.lucene.codecs.PointsFormat;
import org.apache.lucene.codecs.PointsReader;
import org.apache.lucene.codecs.PointsWriter;
import org.apache.lucene.codecs.lucene90.Lucene90PointsWriter;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.util.NumericUtils;
import org.eclipse.rdf4j.model.Value;

/**
 * How a geometry is kept in Lucene, whose k-d trees index points. A box is indexed by its south-western corner, among the boxes of about its
 * size. A search of those reaches further to the south and west by that size. A geometry that is a point keeps its exact coordinates, so it
 * can be tested without reading its literal.
 */
final class BoxFields {
    // Where each number lies in an entry. Only the first two are indexed, and a point's entry ends before the last two.
    static final int WEST = 0;
    static final int SOUTH = 8;
    static final int ID = 16;
    static final int EAST = 24;
    static final int NORTH = 32;

    static final String POINTS = "points";

    /** The boxes of a field are at most 4 to the power of its name wide and high, in degrees. The largest are all in one. */
    private static final int SMALLEST = -5;

    private static final int LARGEST = 4;

    /** Lucene's usual 512 suit a few large searches. A join makes many small ones, each of which reads whole leaves. */
    private static final int LEAF_ENTRIES = 64;

    private static final FieldType POINT = type(3);
    private static final FieldType BOX = type(5);

    private BoxFields() {}

    private static FieldType type(int numbers) {
        FieldType type = new FieldType();
        type.setDimensions(numbers, 2, Long.BYTES);
        type.freeze();
        return type;
    }

    /** None for an ill-formed literal, as no function accepts that. */
    static List<Field> of(Value literal, long id, Cancellation cancellation) {
        GeometryValue value;
        try {
            value = GeometryValue.of(literal);
        } catch (GeometryException e) {
            return List.of();
        }
        Box box = Box.of(value, cancellation);
        boolean isPoint = value.isLonLatPoint();
        byte[] entry = new byte[isPoint ? EAST : NORTH + Long.BYTES];
        put(box.west(), entry, WEST);
        put(box.south(), entry, SOUTH);
        NumericUtils.longToSortableBytes(id, entry, ID);
        if (isPoint) {
            return List.of(new Field(POINTS, entry, POINT));
        }
        put(box.east(), entry, EAST);
        put(box.north(), entry, NORTH);
        int size = SMALLEST;
        while (size < LARGEST && Math.max(box.east() - box.west(), box.north() - box.south()) > Math.pow(4, size)) {
            size++;
        }
        return List.of(new Field(String.valueOf(size), entry, BOX));
    }

    /** How far from its corner a box of a field may reach. It allows for rounding. */
    static double reach(String field) {
        int size = field.equals(POINTS) ? 0 : Integer.parseInt(field);
        return field.equals(POINTS) ? 0 : size == LARGEST ? Double.POSITIVE_INFINITY : 1.001 * Math.pow(4, size);
    }

    private static void put(double number, byte[] entry, int at) {
        NumericUtils.longToSortableBytes(NumericUtils.doubleToSortableLong(number), entry, at);
    }

    static double number(byte[] entry, int at) {
        return NumericUtils.sortableLongToDouble(NumericUtils.sortableBytesToLong(entry, at));
    }

    /** The codec keeps its name, as the usual reader takes leaves of any size. */
    static IndexWriterConfig config() {
        Codec usual = Codec.getDefault();
        PointsFormat smallLeaves = new PointsFormat() {
            @Override
            public PointsWriter fieldsWriter(SegmentWriteState state) throws IOException {
                return new Lucene90PointsWriter(state, LEAF_ENTRIES, 64);
            }

            @Override
            public PointsReader fieldsReader(SegmentReadState state) throws IOException {
                return usual.pointsFormat().fieldsReader(state);
            }
        };
        return new IndexWriterConfig()
                .setRAMBufferSizeMB((double)
                        Math.min(256, Math.max(16, Runtime.getRuntime().maxMemory() >> 25)))
                .setCodec(new FilterCodec(usual.getName(), usual) {
                    @Override
                    public PointsFormat pointsFormat() {
                        return smallLeaves;
                    }
                });
    }
}
