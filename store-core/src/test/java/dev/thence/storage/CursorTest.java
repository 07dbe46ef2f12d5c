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
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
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
            TableBuilder builder = new TableBuilder(records, 0);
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
            tables.add(Table.of(records, 0));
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
                TableBuilder builder = new TableBuilder(records, 0);
                builder.addAll(sorter.sorted());
                builder.finish();
                tables.add(Table.of(records, 0));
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

    private static Table table(Collection<long[]> rows) {
        HeapRecords records = new HeapRecords();
        TableBuilder builder = new TableBuilder(records, 0);
        rows.forEach(row -> builder.add(row[0], row[1], row[2], row[3], row[4]));
        builder.finish();
        return Table.of(records, 0);
    }

    /** The third column has clusters, as the objects of SPOG do. Each tree starts with rows that a merge has taken over. */
    @ParameterizedTest
    @MethodSource("seeds")
    void aTableOfSeveralTrimmedTreesWithClustersReadsAsOne(int seed) {
        Random random = Seeds.random(seed);
        Supplier<long[]> keys = () -> new long[] {
            random.nextInt(1500),
            random.nextInt(3),
            ((long) random.nextInt(5) << 57) + random.nextInt(6) * 1000L,
            random.nextInt(2),
            1
        };
        TreeSet<long[]> all = new TreeSet<>(Arrays::compare);
        Stream.generate(keys).limit(60_000).forEach(all::add);
        List<long[]> rows = List.copyOf(all);
        Table table = Table.EMPTY;
        for (int from = 0, to; from < rows.size(); from = to) {
            to = Math.min(rows.size(), from + 1 + random.nextInt(random.nextBoolean() ? 200 : 25_000));
            int taken = Math.min(from, random.nextInt(random.nextBoolean() ? 100 : 20_000));
            table = table.followedBy(table(rows.subList(from - taken, to)).skipping(taken));
        }
        Rows read = table.read();
        for (long[] row : rows) {
            assertThat(read.next() && read.compareKey(row[0], row[1], row[2], row[3]) == 0)
                    .isTrue();
        }
        assertThat(read.next()).isFalse();
        TableCursor cursor = new TableCursor(table);
        for (int move = 0; move < 20_000; move++) {
            long[] target = keys.get();
            target[0] = random.nextBoolean() && cursor.k0 != Rows.END
                    ? Math.max(0, cursor.k0 + random.nextInt(-3, 3))
                    : target[0];
            target[2] += random.nextInt(3) == 0 ? random.nextLong(1L << random.nextInt(58)) : 0;
            int found = Collections.binarySearch(rows, target, Arrays::compare);
            int rank = found < 0 ? -found - 1 : found;
            cursor.seek(target[0], target[1], target[2], target[3]);
            for (int step = 0; step < 3 && rank < rows.size(); step++, rank++, cursor.next()) {
                assertThat(cursor.rank()).isEqualTo(rank);
                assertThat(new long[] {cursor.k0, cursor.k1, cursor.k2, cursor.k3, 1})
                        .isEqualTo(rows.get(rank));
            }
        }
    }

    @Test
    void aLongRangeOfTombstonesIsPassedOneByOneOnlyOnce() {
        List<Table> tables = List.of(
                table(LongStream.range(0, 90_000)
                        .mapToObj(key -> new long[] {key, 0, 0, 0, 3})
                        .toList()),
                table(LongStream.range(0, 80_000)
                        .filter(key -> key != 30_000)
                        .mapToObj(key -> new long[] {key, 0, 0, 0, 0})
                        .toList()),
                table(List.<long[]>of(new long[] {50_000, 0, 0, 0, 3})));
        int[] moves = new int[2];
        for (int pass = 0; pass < 2; pass++) {
            Cursor cursor = Cursor.over(tables);
            List<Long> live = new ArrayList<>();
            for (cursor.seek(0, 0, 0, 0); cursor.k0 <= 80_000; moves[pass]++) {
                if (cursor.value == 0) {
                    cursor.skipBelow(1);
                } else {
                    live.add(cursor.k0);
                    cursor.next();
                }
            }
            assertThat(live).containsExactly(30_000L, 50_000L, 80_000L);
        }
        assertThat(moves[0]).isGreaterThan(30);
        assertThat(moves[1]).isLessThan(8);
    }
}
