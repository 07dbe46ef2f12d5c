package dev.thence.spark.table;

import dev.thence.StoreException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.iceberg.exceptions.CommitStateUnknownException;
import org.apache.iceberg.hadoop.HadoopFileIO;
import org.apache.iceberg.hadoop.HadoopTableOperations;
import org.apache.iceberg.util.LockManagers;
import org.slf4j.LoggerFactory;

/**
 * Iceberg's commits for a table that is known by its folder. Those rely on a rename that fails if its target exists,
 * which HDFS has but a local disk and S3 do not. So this puts a hard link, or a conditional write, in its place.
 */
final class ExclusiveCommits extends HadoopTableOperations {
    private static final String IF_ABSENT = "fs.option.create.conditional.overwrite";

    ExclusiveCommits(Path folder, Configuration settings) {
        super(folder, new HadoopFileIO(settings), settings, LockManagers.defaultLockManager());
    }

    @Override
    protected FileSystem getFileSystem(Path path, Configuration settings) {
        return new FilterFileSystem(super.getFileSystem(path, settings)) {
            @Override
            public boolean rename(Path from, Path to) throws IOException {
                return to.getName().endsWith(".metadata.json") ? publish(fs, from, to) : fs.rename(from, to);
            }
        };
    }

    private static boolean publish(FileSystem files, Path draft, Path version) throws IOException {
        boolean conditional = files.hasPathCapability(version, IF_ABSENT);
        if (!conditional && files.getScheme().startsWith("s3")) {
            throw new StoreException(
                    "commits to S3 need conditional writes, which Hadoop's s3a has from version 3.4.2");
        }
        if (!conditional && !(files instanceof LocalDisk)) {
            return files.rename(draft, version);
        }
        try {
            if (files instanceof LocalDisk disk) {
                disk.link(draft, version);
            } else {
                byte[] content = read(files, draft);
                org.apache.hadoop.fs.FSDataOutputStreamBuilder<?, ?> file = files.createFile(version);
                try (OutputStream out = file.must(IF_ABSENT, true).build()) {
                    out.write(content);
                }
            }
        } catch (IOException refused) {
            // The write may have been made though its answer was lost, so only the file can say whose commit it is.
            if (!isSame(files, draft, version, refused)) {
                return false;
            }
        }
        try {
            files.delete(draft, false);
        } catch (IOException leftOver) {
            LoggerFactory.getLogger(ExclusiveCommits.class).warn("cannot remove {}", draft, leftOver);
        }
        return true;
    }

    private static boolean isSame(FileSystem files, Path draft, Path version, IOException refusal) {
        try {
            return Arrays.equals(read(files, draft), read(files, version));
        } catch (IOException e) {
            throw new CommitStateUnknownException(refusal);
        }
    }

    private static byte[] read(FileSystem files, Path file) throws IOException {
        try (InputStream in = files.open(file)) {
            return in.readAllBytes();
        }
    }
}
