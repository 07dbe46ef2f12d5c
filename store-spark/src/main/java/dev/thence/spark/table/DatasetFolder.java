package dev.thence.spark.table;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.io.parse.Input;
import dev.thence.spark.task.Cluster;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.apache.iceberg.SnapshotUpdate;
import org.slf4j.LoggerFactory;

/**
 * Where a data set is. The folder has the table of quads, the table of terms, and the commits' summaries.
 *
 * @param name as the user gave it
 */
public record DatasetFolder(Cluster cluster, Storage storage, String name, Path path) {
    /** A data set as of one commit. The terms may be of a later one, which only has more of them. */
    public record Commit(QuadTable quads, TermTable terms, Summary summary) {}

    public static DatasetFolder of(Cluster cluster, String name) {
        Storage storage = new Storage(cluster);
        return new DatasetFolder(cluster, storage, name, storage.locate(name));
    }

    /** The latest commit. */
    public Commit open() {
        TableVersion quads = TableVersion.open(cluster, storage, new Path(path, QuadTable.FOLDER));
        if (quads == null || quads.isNew()) {
            checkOwn();
            throw new InputException("there is no data set at " + name + ". The command load creates one");
        }
        return new Commit(new QuadTable(cluster, quads), latestTerms(), summary(quads));
    }

    public TermTable latestTerms() {
        TableVersion terms = TableVersion.open(cluster, storage, new Path(path, TermTable.FOLDER));
        if (terms == null) {
            throw new UnreadableException(name, "its table of terms is missing");
        }
        return new TermTable(cluster, terms);
    }

    /** The same, but it makes the tables if they are missing. Until its first commit, that is still no data set. */
    public Commit create() {
        QuadTable quads = QuadTable.create(cluster, storage, path);
        return quads.version().isNew()
                ? new Commit(quads, TermTable.create(cluster, storage, path), Summary.NOTHING)
                : open();
    }

    /** How terms are hashed here, or will be. It throws unless the folder is empty or a data set's. */
    public TermIds hashing() {
        checkOwn();
        TableVersion terms = TableVersion.open(cluster, storage, new Path(path, TermTable.FOLDER));
        return terms == null ? TermTable.newIds(cluster) : new TermTable(cluster, terms).hashing();
    }

    private void checkOwn() {
        List<String> names = storage.names(path);
        if (names.contains("manifest")) {
            throw new InputException(
                    name
                            + " is a store, which thence opens, and not a data set. To move its triples, load what thence dump writes");
        }
        if (!names.contains(QuadTable.FOLDER) && !names.stream().allMatch(Input::isHidden)) {
            throw new InputException(
                    name + " is not a data set and is not an empty folder. Name an empty or a new one");
        }
    }

    private Summary summary(TableVersion quads) {
        if (quads.recorded(Summary.FILE) == null) {
            throw new StoreException("the last commit to the quads of " + name
                    + " was not made by Thence. Roll the table back to one that was");
        }
        Path file = summaryFile(requireNonNull(quads.recorded(Summary.FILE)));
        try (InputStream in = storage.of(file).open(file)) {
            return Summary.decode(in.readAllBytes(), file);
        } catch (IOException e) {
            throw new UnreadableException(file, e);
        }
    }

    private Path summaryFile(String fileName) {
        return new Path(new Path(path, Summary.FOLDER), fileName);
    }

    /** Commits a change to the quads with its summary, as {@link TableVersion#commit} does. */
    public boolean commit(Commit base, SnapshotUpdate<?> update, List<String> written, Summary summary) {
        Path file = summaryFile(summary.commit() + "-" + UUID.randomUUID());
        storage.write(file, out -> out.write(summary.encode()));
        if (!base.quads.version().commit(update, Map.of(Summary.FILE, file.getName()), written)) {
            storage.discard(file);
            return false;
        }
        try {
            base.quads.version().expire().stream()
                    .map(old -> old.summary().get(Summary.FILE))
                    .filter(Objects::nonNull)
                    .forEach(old -> storage.discard(summaryFile(old)));
            base.terms.version().expire();
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(DatasetFolder.class)
                    .warn("the commit is made, but old snapshots of {} stay for now", name, e);
        }
        return true;
    }
}
