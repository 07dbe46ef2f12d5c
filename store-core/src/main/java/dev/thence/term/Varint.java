package dev.thence.term;

import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;

/** A number as seven bits a byte, least significant first, with the top bit set on all bytes but the last. */
public final class Varint {
    private Varint() {}

    public static void write(FastByteArrayOutputStream out, long number) {
        long rest = number;
        for (; rest >= 0x80; rest >>>= 7) {
            out.write((byte) (rest | 0x80));
        }
        out.write((byte) rest);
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
