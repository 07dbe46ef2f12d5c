package dev.thence.spark.table;

import dev.thence.storage.file.Disk;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop's local file system, with each file on the disk by the time that it is closed. It writes no checksum files,
 * which a store's folder cannot have, and does not start {@code chmod} for each file.
 */
public final class LocalDisk extends RawLocalFileSystem {
    @Override
    public String getScheme() {
        return "file";
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {
        // The process's umask has decided.
    }

    @Override
    protected OutputStream createOutputStreamWithMode(Path path, boolean append, @Nullable FsPermission permission)
            throws IOException {
        java.io.File file = pathToFile(path);
        return new FileOutputStream(file, append) {
            private boolean closed;

            @Override
            public void close() throws IOException {
                try {
                    if (!closed) {
                        closed = true;
                        getFD().sync();
                        syncFolderOf(path);
                    }
                } finally {
                    super.close();
                }
            }
        };
    }

    /** Gives a file a second name, unless that is taken. A rename would replace the file that has it. */
    void link(Path existing, Path name) throws IOException {
        Files.createLink(pathToFile(name).toPath(), pathToFile(existing).toPath());
        syncFolderOf(name);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        boolean renamed = super.rename(from, to);
        syncFolderOf(to);
        return renamed;
    }

    private void syncFolderOf(Path file) throws IOException {
        new Disk().syncFolder(pathToFile(file.getParent()).toPath());
    }
}
