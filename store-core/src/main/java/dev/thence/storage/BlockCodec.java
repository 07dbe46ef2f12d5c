package dev.thence.storage;

import dev.thence.term.codec.Varint;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A {@link Block} as the bytes of a record. Most of a block's header is zeros or follows from the rest, so it is written short.
 *
 * <pre>
 * int8 the word at which the columns start, int64 word 5, a varint for each column's minimum,
 * the words after the header, without the spare one,                       (little-endian)
 * one zero byte if the length would otherwise be a multiple of 8
 * </pre>
 *
 * Before format 3 a record was simply the block's words. Its length tells the two apart.
 */
public final class BlockCodec {
    private BlockCodec() {}

    public static byte[] encode(long[] block) {
        int words = block.length - Block.HEADER - 1;
        byte[] header = new byte[1 + Long.BYTES + Block.COLUMNS * Varint.MAX_BYTES];
        little(header).put((byte) Block.start(block, 0)).putLong(block[Block.WIDTHS]);
        int length = 1 + Long.BYTES;
        for (int column = 0; column < Block.COLUMNS; column++) {
            length = Varint.write(header, length, block[column]);
        }
        byte[] record = new byte[length + words * Long.BYTES + (length % Long.BYTES == 0 ? 1 : 0)];
        little(record).put(header, 0, length).asLongBuffer().put(block, Block.HEADER, words);
        return record;
    }

    public static long[] decode(byte[] record) {
        ByteBuffer in = little(record);
        if (record.length % Long.BYTES == 0) {
            long[] block = new long[record.length / Long.BYTES];
            in.asLongBuffer().get(block);
            return block;
        }
        int start = in.get();
        long[] header = new long[Block.HEADER];
        header[Block.WIDTHS] = in.getLong();
        for (int column = 0; column < Block.COLUMNS; column++) {
            header[column] = Varint.read(in);
        }
        long[] block = Block.withRoom(header, start);
        in.asLongBuffer().get(block, Block.HEADER, block.length - Block.HEADER - 1);
        return block;
    }

    private static ByteBuffer little(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
