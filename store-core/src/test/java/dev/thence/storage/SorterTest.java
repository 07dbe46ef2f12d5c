package dev.thence.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.StoreException;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What becomes of the thread that spools a full buffer. {@link CursorTest} checks the order of the rows. */
class SorterTest {
    private static final int HEAP_BYTES = 100_000;

    @TempDir
    Path folder;

    @Test
    void itsFailureReachesTheCaller() {
        Path unwritable = folder.resolve("missing/sort.tmp");
        try (TempSpace tempSpace = new TempSpace(() -> unwritable, HEAP_BYTES)) {
            Sorter sorter = overflowed(tempSpace);
            assertThatThrownBy(sorter::sorted)
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("sort.tmp");
        }
    }

    @Test
    void closingWaitsForItAndLeavesNoFile() {
        AtomicBoolean spooled = new AtomicBoolean();
        try (TempSpace tempSpace = new TempSpace(() -> folder.resolve("sort.tmp"), HEAP_BYTES)) {
            tempSpace.start(() -> {
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(200));
                spooled.set(overflowed(tempSpace).sorted().next());
            });
        }
        assertThat(spooled).isTrue();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theHeapOfASortComesBackOnceItIsRead() {
        try (TempSpace tempSpace = new TempSpace(() -> folder.resolve("sort.tmp"), 100 * HEAP_BYTES)) {
            for (int round = 0; round < 1000; round++) {
                Sorter sorter = Sorter.byFirst(tempSpace, 1);
                IntStream.range(0, 1000).forEach(row -> sorter.add(row * 7919L % 1000, 0, 0, 0, 1));
                int count = 0;
                for (Rows rows = sorter.sorted(); rows.next(); ) {
                    count++;
                }
                assertThat(count).isEqualTo(1000);
            }
            assertThat(tempSpace.tryHold(3 * HEAP_BYTES)).isTrue();
        }
    }

    /** A sorter that has just handed over its first buffer, which must go to the file: the heap's share is taken. */
    private static Sorter overflowed(TempSpace tempSpace) {
        tempSpace.put(new long[HEAP_BYTES / 4 / Long.BYTES]);
        Sorter sorter = Sorter.byFirst(tempSpace, 1);
        for (int row = tempSpace.sortRows(); row >= 0; row--) {
            sorter.add(row, 0, 0, 0, 1);
        }
        return sorter;
    }
}
