package dev.thence.storage;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Writes a table from rows that arrive in ascending order. It starts another tree whenever a file is full. */
public final class TableBuilder {
    private final Records.Destination destination;
    private final int table;
    private final Block.Builder leaf = new Block.Builder();
    private final Block.Builder page = new Block.Builder();
    private final LongArrayList directory = new LongArrayList(0);
    private Records.@Nullable Writer out;

    /** The rows in the finished leaves of the current tree. */
    private long rows;

    public TableBuilder(Records.Destination destination, int table) {
        this.destination = destination;
        this.table = table;
    }

    /** Where the next row goes. A record that the row points at must go there too. */
    public Records.Writer writer() {
        out = out == null ? destination.nextWriter() : out;
        return out;
    }

    public void add(long k0, long k1, long k2, long k3, long value) {
        if (leaf.add(k0, k1, k2, k3, value)) {
            endLeaf();
        }
    }

    public void add(RowBatch batch) {
        leaf.add(batch, this::endLeaf);
    }

    public void addAll(BatchedRows more) {
        more.forEachBatch(this::add);
    }

    private void endLeaf() {
        long[] block = leaf.pack();
        int last = Block.count(block) - 1;
        rows += last + 1;
        if (page.add(
                Block.get(block, 0, last),
                Block.get(block, 1, last),
                Block.get(block, 2, last),
                Block.get(block, 3, last),
                writer().put(BlockCodec.encode(block)))) {
            endPage();
        }
        if (writer().isFull()) {
            endTree();
        }
    }

    private void endPage() {
        long[] block = page.pack();
        for (int column = 0; column < Block.VALUE; column++) {
            directory.add(Block.get(block, column, Block.count(block) - 1));
        }
        directory.add(writer().put(BlockCodec.encode(block)));
    }

    private void endTree() {
        if (!page.isEmpty()) {
            endPage();
        }
        writer().putDirectory(table, new Records.Directory(rows, directory.toLongArray()));
        directory.clear();
        rows = 0;
        out = null;
    }

    public void finish() {
        if (!leaf.isEmpty()) {
            endLeaf();
        }
        if (rows > 0) {
            endTree();
        }
    }
}
