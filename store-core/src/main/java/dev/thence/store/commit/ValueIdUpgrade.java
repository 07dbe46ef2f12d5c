package dev.thence.store.commit;

import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.quad.Index;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.SupportCounts;
import dev.thence.reason.rdfs.QuadConsumer;
import dev.thence.storage.Cursor;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.WriteSet;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.inline.ValueIds;
import it.unimi.dsi.fastutil.longs.Long2LongArrayMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives value ids to the numbers and dates of a store of format 1 or 2, when it opens. That is an ordinary change: each
 * triple with such an object is removed under its old id and added under its new one. The IRIs that RDF 1.2
 * has axioms about get their fixed ids in the same way.
 */
public final class ValueIdUpgrade {
    private static final Logger LOG = LoggerFactory.getLogger(ValueIdUpgrade.class);

    /** What a triple that changes takes on disk meanwhile: a tombstone and a new row in each order, and their sorting. */
    private static final int BYTES_PER_ROW = 100;

    /** What even the smallest change takes. */
    private static final int LEAST_BYTES = 4 << 20;

    private interface Renaming {
        void accept(long id, long valueId);
    }

    private ValueIdUpgrade() {}

    /**
     * The change takes effect by one replacement of the manifest, so after a kill the next opening simply starts again. If it
     * cannot be made, the store opens as it is and gives the same answers, though without seeks by value.
     *
     * @return whether terms of the dictionary have become unused
     */
    public static boolean run(StoreDirectory folder, Committer committer, LayerWriter layerWriter) {
        if (committer.group().head().summary().hasValueIds() || folder.isReadOnly()) {
            return false;
        }
        try (Snapshot old = committer.snapshot()) {
            long[] terms = {0};
            long[] rows = {0};
            Long2LongMap iris = new Long2LongArrayMap();
            forEachValue(old, (id, fixedId) -> {
                if (Ids.isRdf12Iri(fixedId)) {
                    iris.put(id, fixedId);
                }
                terms[0]++;
                old.tables(Index.OSPG)
                        .forEach(table -> rows[0] += table.rankOf(id + 1, 0, 0, 0) - table.rankOf(id, 0, 0, 0));
            });
            boolean renews = terms[0] > 0 && !old.summary().reasoning().equals(MaintainedReasoning.RDFS);
            folder.checkRoom(LEAST_BYTES + BYTES_PER_ROW * rows[0] + (renews ? folder.bytes() : 0));
            committer.journal().upgrade();
            if (rows[0] > layerWriter.tuning().heapRows()) {
                LOG.warn(
                        "giving the numbers and dates of {} their new ids. It takes about as long as a load",
                        folder.path());
            }
            change(old, iris, renews, committer, layerWriter);
            return terms[0] > 0;
        } catch (InputException | StoreException e) {
            LOG.warn(
                    "{} cannot be migrated now, so its numbers and dates are slower to query until it is next opened: {}",
                    folder.path(),
                    e.getMessage());
            return false;
        }
    }

    /** The map has the fixed id of each of RDF 1.2's IRIs that the dictionary has, by its old id. */
    private static void change(
            Snapshot old, Long2LongMap iris, boolean renewsClosures, Committer committer, LayerWriter layerWriter) {
        Snapshot base = new Snapshot(old.layers(), old.summary().withValueIds(!renewsClosures));
        try (WriteSet writeSet = new WriteSet(layerWriter, base)) {
            writeSet.setOrdered(false);
            Cursor quad = old.cursor(Index.OSPG);
            QuadConsumer rename = (s, p, o, g) -> {
                long object = Ids.isLiteral(o) ? ValueIds.of(old.dictionary().term(o)) : iris.get(o);
                writeSet.write(s, p, o, g, false);
                writeSet.write(
                        iris.getOrDefault(s, s),
                        iris.getOrDefault(p, p),
                        object == Ids.NONE ? o : object,
                        iris.getOrDefault(g, g),
                        true);
            };
            forEachValue(old, (id, fixedId) -> {
                for (quad.seek(id, 0, 0, 0); quad.k0 == id && Ids.isValue(fixedId); quad.next()) {
                    if (SupportCounts.isAsserted(quad.value)) {
                        rename.accept(quad.k1, quad.k2, id, quad.k3);
                    }
                }
            });
            iris.keySet().forEach((long id) -> forEachMention(old, id, rename));
            if (writeSet.view().summary().isOutdated() && renewsClosures) {
                writeSet.renewClosures();
            }
            committer.amend(writeSet, true);
        }
    }

    /** Gives the asserted quads that have an IRI in any place. */
    private static void forEachMention(Snapshot snapshot, long iri, QuadConsumer out) {
        for (QuadOrder order : QuadOrder.values()) {
            Cursor row = snapshot.cursor(order.index);
            for (row.seek(iri, 0, 0, 0); row.k0 == iri; row.next()) {
                if (SupportCounts.isAsserted(row.value)) {
                    out.accept(
                            row.key(order.column(0)),
                            row.key(order.column(1)),
                            row.key(order.column(2)),
                            row.key(order.column(3)));
                }
            }
        }
    }

    /** Gives the id of each term of the dictionary that has a fixed id, and that id. */
    private static void forEachValue(Snapshot snapshot, Renaming out) {
        snapshot.dictionary().forEach(1, snapshot.dictionary().end(), (term, serial) -> {
            long fixedId = TermCodec.fixedId(term, 0, term.length);
            if (fixedId != Ids.NONE) {
                out.accept(Ids.of(serial, TermCodec.kind(term, 0, term.length)), fixedId);
            }
        });
    }
}
