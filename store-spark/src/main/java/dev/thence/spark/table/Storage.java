package dev.thence.spark.table;

import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.Shared;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;
import org.slf4j.LoggerFactory;

/** The file systems that Hadoop reaches, by the cluster's settings. Tasks can use it too. */
public final class Storage implements Serializable {
    private static final long serialVersionUID = 1;

    /** The cluster's settings, and the same with {@link LocalDisk}. Other file systems need Hadoop's own for their buffers. */
    private final Shared<List<SerializableConfiguration>> settings;

    public Storage(Cluster cluster) {
        Configuration usual = cluster.context().hadoopConfiguration();
        Configuration local = new Configuration(usual);
        local.setClassLoader(Storage.class.getClassLoader());
        local.set("fs.file.impl", LocalDisk.class.getName());
        // Hadoop's cache would give the one that Spark has made for itself.
        local.setBoolean("fs.file.impl.disable.cache", true);
        settings = cluster.share(List.of(new SerializableConfiguration(usual), new SerializableConfiguration(local)));
    }

    Configuration settings(Path path) {
        return settings.get()
                .get("file".equals(path.toUri().getScheme()) ? 1 : 0)
                .value();
    }

    /** The full address of what a user has named by a path or a URL. */
    public Path locate(String name) {
        if (name.isEmpty() || name.matches("(?i)https?://.*")) {
            throw new InputException("'" + name
                    + "' is not a place in a file system. Give a path, or a URL such as s3a://bucket/folder");
        }
        try {
            Path path = name.matches("(?s)[A-Za-z][\\w+.-]+:/.*") ? new Path(name) : new Path(null, null, name);
            return path.getFileSystem(settings(path)).makeQualified(path);
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(name + " cannot be reached: " + e.getMessage(), e);
        }
    }

    /** The same, for a folder that is to be filled, and so must be new or empty. */
    public Path locateEmpty(String name) {
        Path folder = locate(name);
        if (!names(folder).isEmpty()) {
            throw new InputException(name + " exists and is not an empty folder. Name an empty or a new one");
        }
        return folder;
    }

    public FileSystem of(Path path) throws IOException {
        return path.getFileSystem(settings(path));
    }

    /** The names in a folder. There are none if it does not exist, and a file has its own. */
    public List<String> names(Path folder) {
        try {
            return Stream.of(of(folder).listStatus(folder))
                    .map(entry -> entry.getPath().getName())
                    .toList();
        } catch (FileNotFoundException absent) {
            return List.of();
        } catch (IOException e) {
            throw cannot("list", folder, e);
        }
    }

    /** Writes what a file is to hold. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Writes a file that appears whole or not at all, even if a second attempt at the same task writes it too. */
    public void write(Path file, Content content) {
        try {
            FileSystem files = of(file);
            // An object store shows a file only when it is closed, and has no cheap way to rename one.
            Path draft = files.getScheme().startsWith("s3")
                    ? file
                    : new Path(file.getParent(), "." + UUID.randomUUID() + ".tmp");
            try (OutputStream out = files.create(draft, true)) {
                content.writeTo(out);
            } catch (IOException | RuntimeException e) {
                files.delete(draft, false);
                throw e;
            }
            if (!draft.equals(file)
                    && !files.rename(draft, file)
                    && !(files.delete(draft, false) && files.exists(file))) {
                throw new IOException("it cannot be given its name");
            }
        } catch (IOException e) {
            throw cannot("write", file, e);
        }
    }

    /** Removes a file or a folder that nothing needs. If that fails, it only takes room. */
    public void discard(Path path) {
        try {
            of(path).delete(path, true);
        } catch (IOException e) {
            LoggerFactory.getLogger(Storage.class).warn("cannot remove {}", path, e);
        }
    }

    public static StoreException cannot(String action, Object path, IOException cause) {
        return new StoreException("cannot " + action + " " + path + ": " + cause.getMessage(), cause);
    }
}
