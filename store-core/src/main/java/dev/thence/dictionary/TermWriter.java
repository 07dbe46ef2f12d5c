package dev.thence.dictionary;

import dev.thence.storage.Records;
import dev.thence.storage.RowSink;
import dev.thence.storage.TableBuilder;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes a table of term blocks, from terms that arrive in order of serial number. */
public final class TermWriter {
    /** Terms are in one block if their serial numbers are the same when divided by this. */
    public static final int BLOCK_TERMS = TermBlock.SIZE;

    private final TableBuilder blocks;
    private final byte[] @Nullable [] open = new byte[TermBlock.SIZE][];
    private long openBlock = -1;

    public TermWriter(Records.Destination out, int table) {
        blocks = new TableBuilder(out, table);
    }

    /** Gives a term's row in a table of hashes. */
    public static void hash(byte[] term, long serial, RowSink out) {
        out.add(TermCodec.hash(term, 0, term.length), Ids.of(serial, TermCodec.kind(term, 0, term.length)), 0, 0, 1);
    }

    public void add(byte[] term, long serial) {
        if (serial >>> TermBlock.SHIFT != openBlock) {
            endBlock();
            openBlock = serial >>> TermBlock.SHIFT;
        }
        open[(int) serial & (TermBlock.SIZE - 1)] = term;
    }

    private void endBlock() {
        if (openBlock >= 0) {
            blocks.add(openBlock, 0, 0, 0, TermBlock.write(open, blocks.writer()));
            Arrays.fill(open, null);
        }
    }

    public void finish() {
        endBlock();
        blocks.finish();
    }
}
