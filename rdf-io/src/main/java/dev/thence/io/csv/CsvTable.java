package dev.thence.io.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Ints;
import dev.thence.StoreException;
import dev.thence.io.parse.Input;
import dev.thence.limit.Cancellation;
import dev.thence.limit.LimitException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a CSV or TSV file, under the names that its header gives. Each cell is a string, and an empty one is null. The
 * file is read and checked once, and the rows then wait in a temporary file, so there may be more than the heap holds.
 */
public final class CsvTable implements AutoCloseable {
    private static final int BLOCK_ROWS = 1024;
    private static final int BLOCK_BYTES = 1 << 18;

    private final Path path;
    private final RandomAccessFile file;
    private final List<String> names = new ArrayList<>();
    private final Set<String> withGaps = new HashSet<>();

    /** For each block and then for the end: its first row, and its position in the file. */
    private final IntArrayList firstRows = IntArrayList.of(0);

    private final LongArrayList positions = LongArrayList.of(0);
    private int size;

    /**
     * Reads a file. A null encoding is UTF-8, unless the file has a byte-order mark.
     *
     * @param temporary a name for the temporary file, which {@link #close} removes
     * @throws InputException with the line, if the file is not a table
     */
    public CsvTable(Input input, @Nullable Charset encoding, Path temporary, Cancellation cancellation) {
        path = temporary;
        try {
            file = new RandomAccessFile(temporary.toFile(), "rw");
        } catch (IOException e) {
            throw StoreException.cannot("write", temporary, e);
        }
        try (CsvCells cells = new CsvCells(input, encoding)) {
            names.addAll(cells.names());
            ByteArrayOutputStream block = new ByteArrayOutputStream();
            for (List<String> row = cells.next(); row != null; row = cells.next()) {
                add(row, block);
                if (block.size() >= BLOCK_BYTES || size - firstRows.topInt() == BLOCK_ROWS) {
                    cancellation.check();
                    endBlock(block);
                }
            }
            endBlock(block);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void add(List<String> row, ByteArrayOutputStream block) {
        if (++size == Integer.MAX_VALUE) {
            throw new LimitException("a table may have two billion rows at most");
        }
        for (int column = 0; column < names.size(); column++) {
            byte[] cell = row.get(column).getBytes(UTF_8);
            if (cell.length == 0) {
                withGaps.add(names.get(column));
            }
            block.writeBytes(Ints.toByteArray(cell.length));
            block.writeBytes(cell);
        }
    }

    private void endBlock(ByteArrayOutputStream block) {
        if (size > firstRows.topInt()) {
            try {
                file.write(block.toByteArray());
            } catch (IOException e) {
                throw StoreException.cannot("write", path, e);
            }
            firstRows.add(size);
            positions.add(positions.topLong() + block.size());
            block.reset();
        }
    }

    /** The names of the columns, each fit to be a variable's. */
    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    /** Whether a column has no empty cell. */
    public boolean isFull(String name) {
        return !withGaps.contains(name);
    }

    /** The rows, which are quick to read in their order. */
    public List<List<@Nullable Value>> rows() {
        return new Spooled();
    }

    private final class Spooled extends AbstractList<List<@Nullable Value>> {
        private List<List<@Nullable Value>> block = List.of();
        private int first;

        @Override
        public int size() {
            return size;
        }

        @Override
        public synchronized List<@Nullable Value> get(int row) {
            if (row < first || row >= first + block.size()) {
                int found = Collections.binarySearch(firstRows, Objects.checkIndex(row, size));
                int number = found >= 0 ? found : -found - 2;
                block = read(number);
                first = firstRows.getInt(number);
            }
            return block.get(row - first);
        }

        // A plan compares its parts, which must not read the whole table.
        @Override
        public boolean equals(@Nullable Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(this);
        }
    }

    private synchronized List<List<@Nullable Value>> read(int block) {
        ByteBuffer in = ByteBuffer.allocate((int) (positions.getLong(block + 1) - positions.getLong(block)));
        try {
            file.seek(positions.getLong(block));
            file.readFully(in.array());
        } catch (IOException e) {
            throw StoreException.cannot("read", path, e);
        }
        List<List<@Nullable Value>> rows = new ArrayList<>();
        while (in.hasRemaining()) {
            @Nullable Value[] cells = new Value[names.size()];
            for (int column = 0; column < cells.length; column++) {
                int length = in.getInt();
                cells[column] = length == 0
                        ? null
                        : SimpleValueFactory.getInstance()
                                .createLiteral(new String(in.array(), in.position(), length, UTF_8));
                in.position(in.position() + length);
            }
            rows.add(Arrays.asList(cells));
        }
        return rows;
    }

    @Override
    public void close() {
        try {
            file.close();
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw StoreException.cannot("remove", path, e);
        }
    }
}
