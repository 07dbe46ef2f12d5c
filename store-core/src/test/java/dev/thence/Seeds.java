package dev.thence;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The seeds of property tests: the same every run, and as many as {@code -Dthence.tries} asks. */
public final class Seeds {
    private Seeds() {}

    /** A slow test divides the number of tries. */
    public static IntStream range(int divisor) {
        return IntStream.range(0, Math.max(1, Integer.getInteger("thence.tries", 100) / divisor));
    }

    /** Neighbouring seeds give {@link Random} much the same first numbers, so they are mixed first. */
    public static Random random(int seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }
}
