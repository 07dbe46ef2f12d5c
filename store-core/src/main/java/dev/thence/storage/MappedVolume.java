package dev.thence.storage;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.Arrays;
import org.mapdb.CC;
import org.mapdb.DBException;
import org.mapdb.volume.ByteBufferVol;

/**
 * A run's file as MapDB sees it. MapDB's own volumes either cannot be unmapped, or map each megabyte apart: opening
 * then takes time by the file's size, and a large store uses up the mappings that the system allows a process.
 *
 * <p>It has no lock of its own. {@link RunFile} keeps reads apart from closing, and writes apart from each other.
 */
final class MappedVolume extends ByteBufferVol {
    private static final int GIGABYTE_SHIFT = 30;
    private static final byte[] ZEROS = new byte[1 << 16];

    private final Path path;
    private final RandomAccessFile file;

    static MappedVolume forReading(Path path) {
        return forReading(path, GIGABYTE_SHIFT);
    }

    /** Maps a whole file, in slices that are any multiple of MapDB's page, which no record crosses. */
    static MappedVolume forReading(Path path, int sliceShift) {
        MappedVolume mapping = new MappedVolume(path, true, sliceShift);
        try {
            for (long left = mapping.length(); left > 0; left -= mapping.sliceSize) {
                mapping.mapNext(MapMode.READ_ONLY, Math.min(left, mapping.sliceSize));
            }
            return mapping;
        } catch (IOException e) {
            mapping.close();
            throw new DBException.VolumeIOError(e);
        }
    }

    /** A new file, which grows a page at a time. */
    static MappedVolume forWriting(Path path) {
        return new MappedVolume(path, false, CC.PAGE_SHIFT);
    }

    private MappedVolume(Path path, boolean readOnly, int sliceShift) {
        super(readOnly, sliceShift, true);
        this.path = path;
        try {
            file = new RandomAccessFile(path.toFile(), readOnly ? "r" : "rw");
        } catch (IOException e) {
            throw new DBException.VolumeIOError(e);
        }
    }

    private void mapNext(MapMode mode, long bytes) throws IOException {
        ByteBuffer[] mapped = slices;
        ByteBuffer[] grown = Arrays.copyOf(mapped, mapped.length + 1);
        grown[mapped.length] = file.getChannel().map(mode, (long) mapped.length << sliceShift, bytes);
        slices = grown;
    }

    /** Writes zeros before it maps them, so that a full disk is an exception here and not a fault in a later write. */
    @Override
    public void ensureAvailable(long end) {
        try {
            while ((long) slices.length << sliceShift < end) {
                for (int written = 0; written < sliceSize; written += ZEROS.length) {
                    file.write(ZEROS);
                }
                mapNext(MapMode.READ_WRITE, sliceSize);
            }
        } catch (IOException e) {
            throw new DBException.VolumeIOError(e);
        }
    }

    @Override
    public void truncate(long size) {
        throw new UnsupportedOperationException("a run never shrinks");
    }

    /** The run's owner syncs the file once, when it is whole. */
    @Override
    public void sync() {}

    @Override
    public long length() {
        return getFile().length();
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public File getFile() {
        return path.toFile();
    }

    @Override
    public boolean getFileLocked() {
        return false;
    }

    @Override
    public void close() {
        ByteBuffer[] mapped = slices;
        slices = new ByteBuffer[0];
        for (ByteBuffer slice : mapped) {
            unmap((MappedByteBuffer) slice);
        }
        try {
            file.close();
        } catch (IOException e) {
            throw new DBException.VolumeIOError(e);
        }
    }
}
