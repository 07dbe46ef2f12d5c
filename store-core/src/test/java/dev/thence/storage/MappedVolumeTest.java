package dev.thence.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mapdb.DB;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;

class MappedVolumeTest {
    /** Slices of a few megabytes stand in for the gigabytes of a large run. The last is shorter than the others. */
    @ParameterizedTest
    @ValueSource(ints = {20, 21, 22, 30})
    void everyRecordIsReadBackWhateverTheSlices(int sliceShift, @TempDir Path folder) {
        Path path = folder.resolve("1.run");
        Random random = new Random(1);
        Map<Long, byte[]> written = new HashMap<>();
        try (DB db = DBMaker.volumeDB(MappedVolume.forWriting(path), false).make()) {
            while (path.toFile().length() < 9 << 20) {
                byte[] record = new byte[1 + random.nextInt(random.nextInt(50) == 0 ? 200_000 : 2000)];
                random.nextBytes(record);
                written.put(db.getStore().put(record, Serializer.BYTE_ARRAY_NOSIZE), record);
            }
        }
        assertThat(path).hasSize(9 << 20);
        try (DB db = DBMaker.volumeDB(MappedVolume.forReading(path, sliceShift), true)
                .readOnly()
                .make()) {
            written.forEach((id, record) -> assertThat(db.getStore().get(id, Serializer.BYTE_ARRAY_NOSIZE))
                    .isEqualTo(record));
        }
    }
}
