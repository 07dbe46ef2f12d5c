package dev.thence.spark.commit;

import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.spark.read.ParsedFiles;
import dev.thence.spark.read.ReadSettings;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.QuadTable;
import dev.thence.spark.table.Summary;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.KeyFilter;
import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Shared;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Makes a load or a delete one commit. If another commit comes first, it starts again from the parsed files. */
public final class Committer {
    /** How many statements the files have, and by how many the asserted quads have gone up or down. */
    public record Outcome(long statements, long changed) {}

    private final DatasetFolder folder;
    private final Cluster cluster;
    private final ParsedFiles files;

    private Committer(DatasetFolder folder, List<String> paths, ReadSettings settings, Consumer<String> warnings) {
        if (paths.isEmpty()) {
            throw new InputException("name at least one file or folder");
        }
        this.folder = folder;
        this.cluster = folder.cluster();
        this.files = ParsedFiles.read(cluster, folder.storage(), paths, settings, folder.hashing(), warnings);
    }

    public static Outcome load(
            DatasetFolder folder, List<String> paths, ReadSettings settings, Consumer<String> warnings) {
        Committer committer = new Committer(folder, paths, settings, warnings);
        return committer.untilCommitted(committer::tryLoad);
    }

    public static Outcome delete(
            DatasetFolder folder, List<String> paths, ReadSettings settings, Consumer<String> warnings) {
        // A data set that is missing is reported before any file is read.
        folder.open();
        Committer committer = new Committer(folder, paths, settings, warnings);
        return committer.untilCommitted(committer::tryDelete);
    }

    /** An attempt fails only when another commit succeeds, so some writer always gets on. */
    private Outcome untilCommitted(Supplier<OptionalLong> attempt) {
        OptionalLong changed = attempt.get();
        while (changed.isEmpty()) {
            changed = attempt.get();
        }
        return new Outcome(files.statements(), changed.getAsLong());
    }

    private OptionalLong tryLoad() {
        DatasetFolder.Commit base = folder.create();
        TermUpdate terms = new TermUpdate(base.terms());
        if (!terms.ids().hashesLike(files.hashing())) {
            throw new StoreException(folder.name() + " was created meanwhile with other settings. Nothing was loaded");
        }
        if (!terms.add(files)) {
            return OptionalLong.empty();
        }
        DatasetFolder.Commit withTerms = new DatasetFolder.Commit(base.quads(), folder.latestTerms(), base.summary());
        return commit(withTerms, terms.ids(), Firing.ADDED, files.prefixes());
    }

    private OptionalLong tryDelete() {
        DatasetFolder.Commit base = folder.open();
        TermUpdate terms = new TermUpdate(base.terms());
        terms.compare(files);
        return commit(base, terms.ids(), Firing.REMOVED, Map.of());
    }

    private OptionalLong commit(DatasetFolder.Commit base, TermIds ids, long sign, Map<String, String> declared) {
        ClosureChange change = new ClosureChange(base, ids, changing(base, files.quads(cluster.share(ids)), sign));
        Summary before = base.summary();
        Summary after = change.summary();
        Map<String, String> prefixes = new TreeMap<>(declared);
        prefixes.putAll(before.prefixes());
        long changed = Math.abs(after.asserted() - before.asserted());
        if (changed == 0 && before.commit() > 0 && prefixes.equals(before.prefixes())) {
            return OptionalLong.of(0);
        }
        CountMerge merge = CountMerge.of(base.quads(), change.counts());
        Summary summary = new Summary(after.commit(), after.asserted(), after.inNamedGraphs(), prefixes, after.edges());
        return folder.commit(base, merge.update(), merge.written(), summary)
                ? OptionalLong.of(changed)
                : OptionalLong.empty();
    }

    /** Those of the files' quads that a load finds missing, or that a delete finds asserted, once each and with the sign as their value. */
    private RowRdd changing(DatasetFolder.Commit base, RowRdd named, long sign) {
        // Each statement adds 2 to its quad's sum, and the table's own row adds 1.
        RowRdd rows = named.map(out -> (s, p, o, g, one) -> out.add(s, p, o, g, 2));
        long atMost = files.statements();
        if (base.summary().asserted() > 0) {
            KeyFilter keys = KeyFilter.of(
                    cluster, named.map(out -> (s, p, o, g, one) -> out.add(p, o, s, g, one)), files.statements());
            rows = rows.union(keys == null ? base.quads().asserted() : assertedAmong(base.quads(), keys));
            atMost += base.summary().asserted() / (keys == null ? 1 : KeyFilter.PASSES_ONE_IN);
        }
        long inTable = sign == Firing.REMOVED ? 1 : 0;
        return rows.summed(cluster, atMost).map(out -> (s, p, o, g, sum) -> {
            if (sum > 1 && (sum & 1) == inTable) {
                out.add(s, p, o, g, sign);
            }
        });
    }

    private RowRdd assertedAmong(QuadTable quads, KeyFilter keys) {
        Shared<KeyFilter> filter = cluster.share(keys);
        return quads.asserted(keys.firstKeys(), (s, p, o, g) -> filter.get().mayHave(p, o, s, g))
                .kept(cluster);
    }
}
