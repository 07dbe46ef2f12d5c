package dev.thence.spark.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.io.parse.Syntax;
import dev.thence.spark.table.Storage;
import dev.thence.spark.task.Cluster;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Finds the files that paths name, and divides them among tasks. */
final class Splitter {
    /** What one task reads. */
    record Share(List<Split> splits) implements Serializable {}

    private static final int HEAD = 4096;

    /** Opening a file costs about as much as reading this many bytes. */
    private static final long OPENING = 1 << 16;

    private static final long SMALLEST_SPLIT = 4 << 20;

    private record Found(String name, FileStatus status, boolean inFolder) {}

    private final Storage storage;
    private final ReadSettings settings;
    private final Consumer<String> warnings;
    private final Map<Path, Found> files = new LinkedHashMap<>();

    Splitter(Storage storage, ReadSettings settings, Consumer<String> warnings) {
        this.storage = storage;
        this.settings = settings;
        this.warnings = warnings;
    }

    /** Takes a file, or else the visible files with an RDF extension that a folder has at any depth. */
    void add(String name) {
        Path path = storage.locate(name);
        try {
            FileStatus status = storage.of(path).getFileStatus(path);
            if (!status.isDirectory()) {
                files.put(path, new Found(name, status, false));
                return;
            }
            Map<String, FileStatus> inside = new TreeMap<>();
            list(path, "", inside);
            Input.dataIn(name, List.copyOf(inside.keySet()), warnings).forEach(relative -> {
                FileStatus file = requireNonNull(inside.get(relative));
                files.putIfAbsent(file.getPath(), new Found(name.replaceFirst("/*$", "/") + relative, file, true));
            });
        } catch (FileNotFoundException e) {
            throw new InputException(name + ": no such file or folder", e);
        } catch (IOException e) {
            throw Storage.cannot("read", name, e);
        }
    }

    private void list(Path folder, String prefix, Map<String, FileStatus> out) throws IOException {
        for (FileStatus entry : storage.of(folder).listStatus(folder)) {
            String name = entry.getPath().getName();
            if (Input.isHidden(name) || name.equals("_SUCCESS")) {
                continue;
            }
            if (entry.isDirectory()) {
                list(entry.getPath(), prefix + name + "/", out);
            } else {
                out.put(prefix + name, entry);
            }
        }
    }

    /** Shares of about equal size, with the splits in the order of the files. */
    List<Share> shares(Cluster cluster) {
        long total = files.values().stream()
                .mapToLong(file -> file.status.getLen() + OPENING)
                .sum();
        long most = cluster.size(Cluster.Size.SPLIT_BYTES);
        long size = Math.min(most, total / cluster.tasksFor(total, SMALLEST_SPLIT, most) + 1);
        List<Share> shares = new ArrayList<>();
        long filled = size;
        for (Found file : files.values()) {
            for (Split split : splits(file, size)) {
                long bytes = split.to() - split.from() + OPENING;
                if (filled + bytes / 2 > size) {
                    shares.add(new Share(new ArrayList<>()));
                    filled = 0;
                }
                shares.get(shares.size() - 1).splits.add(split);
                filled += bytes;
            }
        }
        return shares;
    }

    private List<Split> splits(Found file, long size) {
        long length = file.status.getLen();
        Syntax syntax = length > size ? lineBased(file) : null;
        long count = syntax == null ? 1 : (length + size - 1) / size;
        long each = (length + count - 1) / count;
        String edition = length + " " + file.status.getModificationTime();
        return LongStream.range(0, count)
                .mapToObj(i -> new Split(
                        file.name,
                        file.status.getPath().toUri(),
                        edition,
                        file.inFolder,
                        i * each,
                        Math.min(length, (i + 1) * each),
                        syntax))
                .toList();
    }

    /** The file's syntax if its lines can be read apart, which takes N-Triples or N-Quads in plain UTF-8. Otherwise null. */
    private @Nullable Syntax lineBased(Found file) {
        Path path = file.status.getPath();
        try (InputStream in = storage.of(path).open(path)) {
            String head = new String(in.readNBytes(HEAD), UTF_8).replace("\uFEFF", "");
            // Archives and UTF-16 have zero bytes, and no compression starts like a statement. A version holds for all
            // later lines.
            boolean plain = settings.encoding() == null
                    && head.matches("[<_#\\s][^\0]*")
                    && !head.matches("(?ms).*^\\s*VERSION.*");
            Syntax syntax = settings.syntax() != null ? settings.syntax() : Syntax.detect(file.name, head);
            return plain && (syntax == Syntax.NTRIPLES || syntax == Syntax.NQUADS) ? syntax : null;
        } catch (IOException e) {
            throw StrictDecoder.unreadable(file.name, e);
        }
    }
}
