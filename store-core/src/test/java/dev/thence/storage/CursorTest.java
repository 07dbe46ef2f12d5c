package dev.thence.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Seeds;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sorting, packing and seeking, against a {@link TreeMap}. */
class CursorTest {
    static IntStream seeds() {
        return Seeds.range(5);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void skippingPassesOnlyLowValues(int seed) {
        Random random = Seeds.random(seed);
        TreeMap<Long, Long> expected = new TreeMap<>();
        List<Table> tables = new ArrayList<>();
        for (int layer = 0, layers = 1 + seed % 3; layer < layers; layer++) {
            HeapRecords records = new HeapRecords();
            Table.Builder builder = new Table.Builder(records, 0);
            int spacing = layer == 0 ? 1 : new int[] {2, 300, 3000}[random.nextInt(3)];
            long value = 0;
            // A dense upper layer leaves no gap to skip in, so it covers only half of the keys.
            for (long key = random.nextInt(100) + (spacing == 2 ? 20_000 : 0);
                    key < 40_000;
                    key += 1 + random.nextInt(spacing)) {
                value = random.nextInt(400) < spacing ? new long[] {0, 1, 1, 2, 3, -1}[random.nextInt(6)] : value;
                builder.add(key, 0, 0, 0, value);
                expected.put(key, value);
            }
            builder.finish();
            tables.add(new Table(records, 0));
        }
        Cursor cursor = Cursor.over(tables);
        int passed = 0;
        for (int walk = 0; walk < 300; walk++) {
            int bound = 1 + random.nextInt(3);
            long target = random.nextBoolean() ? random.nextInt(40_000) : 39_500 + random.nextInt(500);
            boolean more = cursor.seek(target, 0, 0, 0);
            assertThat(more ? cursor.k0 : null).isEqualTo(expected.ceilingKey(target));
            for (int move = 0; more && move < 20; move++) {
                long from = cursor.k0;
                assertThat(cursor.value).isEqualTo(expected.get(from));
                more = cursor.skipBelow(bound);
                Collection<Long> between =
                        expected.subMap(from, false, cursor.k0, false).values();
                assertThat(cursor.k0).isGreaterThan(from);
                assertThat(between)
                        .hasSizeLessThan(Block.ROWS * Block.ROWS)
                        .allMatch(value -> value >= 0 && value < bound);
                passed += between.size();
            }
        }
        assertThat(passed).isPositive();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void layeredTablesBehaveAsOneSortedMap(int seed) throws IOException {
        Random random = Seeds.random(seed);
        long[] bounds = random.longs(4, 0, 5)
                .map(kind -> new long[] {1, 4, 60, 5000, Rows.END}[(int) kind])
                .toArray();
        Supplier<long[]> keys =
                () -> Arrays.stream(bounds).map(random::nextLong).toArray();
        TreeMap<long[], Long> expected = new TreeMap<>(Arrays::compare);
        List<Table> tables = new ArrayList<>();
        Path spill = Files.createTempFile("sort", ".tmp");
        try (TempSpace tempSpace = new TempSpace(() -> spill, 200_000)) {
            for (int layers = 1 + random.nextInt(4); layers > 0; layers--) {
                Sorter sorter = Sorter.combining(tempSpace, RowMerge.NEWEST);
                for (int rows = new int[] {0, 3, 300, 40_000}[random.nextInt(4)]; rows > 0; rows--) {
                    long[] key = keys.get();
                    long value = random.nextLong() >> random.nextInt(64) | 1;
                    sorter.add(key[0], key[1], key[2], key[3], value);
                    expected.put(key, value);
                }
                HeapRecords records = new HeapRecords();
                Table.Builder builder = new Table.Builder(records, 0);
                builder.addAll(sorter.sorted());
                builder.finish();
                tables.add(new Table(records, 0));
            }
        } finally {
            Files.deleteIfExists(spill);
        }
        Cursor onward = Cursor.over(tables);
        for (long[] key :
                Stream.generate(keys).limit(2000).sorted(Arrays::compare).toList()) {
            assertThat(onward.getOnward(key[0], key[1], key[2], key[3])).isEqualTo(expected.getOrDefault(key, 0L));
        }
        Cursor cursor = Cursor.over(tables);
        Map.Entry<long[], Long> at = null;
        for (int move = 0; move < 5000; move++) {
            boolean found;
            if (at != null && random.nextBoolean()) {
                at = expected.higherEntry(at.getKey());
                found = cursor.next();
            } else {
                long[] target = keys.get();
                if (at != null) {
                    System.arraycopy(at.getKey(), 0, target, 0, random.nextInt(5));
                }
                // A pattern leaves the last columns open.
                Arrays.fill(target, Math.min(4, 1 + random.nextInt(6)), 4, 0);
                at = expected.ceilingEntry(target);
                found = cursor.seek(target[0], target[1], target[2], target[3]);
            }
            assertThat(found).isEqualTo(at != null);
            if (found) {
                assertThat(new long[] {cursor.k0, cursor.k1, cursor.k2, cursor.k3})
                        .isEqualTo(at.getKey());
                assertThat(cursor.value).isEqualTo(at.getValue());
            }
        }
    }
}
