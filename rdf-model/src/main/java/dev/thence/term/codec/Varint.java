package dev.thence.term.codec;

import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;

/** A number as seven bits a byte, least significant first, with the top bit set on all bytes but the last. */
public final class Varint {
    public static final int MAX_BYTES = 10;

    private Varint() {}

    public static void write(FastByteArrayOutputStream out, long number) {
        byte[] bytes = new byte[MAX_BYTES];
        out.write(bytes, 0, write(bytes, 0, number));
    }

    /** Gives the position after it. */
    public static int write(byte[] out, int position, long number) {
        int at = position;
        long rest = number;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out[at++] = (byte) (rest | 0x80);
        }
        out[at] = (byte) rest;
        return at + 1;
    }

    public static long read(ByteBuffer in) {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            byte part = in.get();
            number |= (part & 0x7fL) << shift;
            if (part >= 0) {
                return number;
            }
        }
    }
}
