package dev.thence.job;

import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Store;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Writes out a backup's files as a zip archive, for a command that cannot reach the store's folder. */
public record BackupJob() implements Job {
    @Override
    public Effect effect() {
        return Effect.COPIES;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        Path copy = session.store().newTemporary();
        try {
            Store.backUp(session.store().path(), copy);
            ZipOutputStream zip = new ZipOutputStream(session.out());
            zip.setLevel(Deflater.BEST_SPEED);
            try (DirectoryStream<Path> files = Files.newDirectoryStream(copy)) {
                for (Path file : files) {
                    zip.putNextEntry(new ZipEntry(String.valueOf(file.getFileName())));
                    Files.copy(file, zip);
                }
            }
            zip.finish();
        } finally {
            StoreDirectory.discard(copy);
        }
        return true;
    }

    /** Undoes {@link #run}, into a folder that exists. */
    public static void unpack(Path archive, Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(new BufferedInputStream(Files.newInputStream(archive)))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.getName().matches("\\w+(\\.\\w+)?")) {
                    throw new IOException("the server sent a file that no store has");
                }
                Files.copy(zip, folder.resolve(entry.getName()));
            }
        }
    }
}
