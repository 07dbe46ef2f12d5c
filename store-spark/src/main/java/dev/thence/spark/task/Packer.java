package dev.thence.spark.task;

import dev.thence.storage.RowSink;
import java.util.Arrays;
import java.util.function.Consumer;

/** Gathers rows into blocks. */
final class Packer implements RowSink {
    private final Consumer<long[]> out;
    private long[] cells = {};
    private int end;

    Packer(Consumer<long[]> out) {
        this.out = out;
    }

    @Override
    public void add(long k0, long k1, long k2, long k3, long value) {
        if (end == cells.length) {
            cells = Arrays.copyOf(cells, Math.max(16 * RowRdd.WIDTH, 2 * end));
        }
        cells[end++] = k0;
        cells[end++] = k1;
        cells[end++] = k2;
        cells[end++] = k3;
        cells[end++] = value;
        if (end == RowRdd.BLOCK_CELLS) {
            flush();
        }
    }

    void flush() {
        if (end > 0) {
            out.accept(Arrays.copyOf(cells, end));
            end = 0;
        }
    }
}
