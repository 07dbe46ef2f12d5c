package dev.thence.store.commit;

import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.transaction.WriteSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a store's closures again when it opens, if the rules of an earlier release made them. See
 * {@link CommitMetadata#REVISION}.
 */
public final class ClosureUpgrade {
    private static final Logger LOG = LoggerFactory.getLogger(ClosureUpgrade.class);

    private ClosureUpgrade() {}

    /**
     * The new closures take effect by one replacement of the manifest, so after a kill the next opening simply starts
     * again. If they cannot be made, the store still opens with the old ones, and each commit tries again.
     */
    public static void run(StoreDirectory folder, Committer committer, LayerWriter layerWriter) {
        if (!committer.group().head().summary().isOutdated()) {
            return;
        }
        LOG.warn(
                "working out the inferences of {} again, as this release corrects some rules and keeps their conclusions in a new way. It takes about as long as a load",
                folder.path());
        try (WriteSet writeSet = new WriteSet(layerWriter, committer.snapshot())) {
            folder.checkRoom(folder.bytes());
            writeSet.renewClosures();
            committer.amend(writeSet, !folder.isReadOnly());
        } catch (InputException | StoreException e) {
            LOG.warn(
                    "{} keeps the inferences that the earlier release drew, and takes no change to its triples until this is mended: {}",
                    folder.path(),
                    e.getMessage());
        }
    }
}
