package dev.thence.store.layer;

import dev.thence.dictionary.TermWriter;
import dev.thence.limit.Cancellation;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.SupportCounts;
import dev.thence.quad.SupportLedger;
import dev.thence.quad.TripleTerms;
import dev.thence.reason.rdfs.SchemaEdges;
import dev.thence.reason.rdfs.Triple;
import dev.thence.storage.Cursor;
import dev.thence.storage.Records;
import dev.thence.storage.Rows;
import dev.thence.storage.RunFile;
import dev.thence.storage.TableBuilder;
import dev.thence.storage.TableNumbers;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.Disk;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.file.Manifest;
import dev.thence.storage.file.ReplicationState;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Writes a new store in parts, which may be made on different machines. Each part is a file with a range of the keys of
 * one table. Together they are the store's one run.
 */
public final class RunParts {
    /** A finished file. */
    public record Part(long number, long length, int checksum) implements Serializable {}

    /** The number of the store's log. Its other files have higher ones. */
    public static final long LOG = 1;

    private RunParts() {}

    /** Where a part's file belongs in a store's folder. */
    public static Path path(Path folder, long number) {
        return StoreDirectory.numbered(folder, number, "run");
    }

    /** Writes a part that has quads, or triple terms, in one of their orders. The values are levels. */
    public static Part writeOrder(Path folder, long number, QuadOrder order, boolean ofTripleTerms, Rows rows) {
        return write(
                folder,
                number,
                file -> copy(rows, ofTripleTerms ? TripleTerms.index(order).number : order.index.number, file));
    }

    /**
     * Writes a part of SPOG. The values are those that {@link SupportLedger} takes for quads that are new.
     *
     * @param rdfCounts the counts under RDF of those of the quads that have one
     */
    public static Part writeCounts(Path folder, long number, Rows quads, Rows rdfCounts) {
        return write(folder, number, file -> {
            TableBuilder spog = new TableBuilder(file, TableNumbers.SPOG);
            TableBuilder overflowed = new TableBuilder(file, TableNumbers.COUNTS);
            SupportLedger ledger =
                    new SupportLedger(Cursor.over(List.of()), rdfCounts, SupportCounts.MAX_COUNT, overflowed::add);
            while (quads.next()) {
                spog.add(
                        quads.k0,
                        quads.k1,
                        quads.k2,
                        quads.k3,
                        ledger.apply(quads.k0, quads.k1, quads.k2, quads.k3, 0, quads.value));
            }
            spog.finish();
            overflowed.finish();
        });
    }

    /** Writes the part that has all the edges, each with the numbers of sources that produce it and that state it. */
    public static Part writeEdges(Path folder, long number, Map<Triple, long[]> edges, TempSpace tempSpace) {
        Sorter rows = Sorter.byFirst(tempSpace, 4);
        SchemaEdges.write(edges, rows, SupportCounts.MAX_COUNT);
        return write(folder, number, file -> copy(rows.sorted(), TableNumbers.EDGES, file));
    }

    /** Writes a part of the dictionary's terms. The first serial number of each part but the first must start a block. */
    public static Part writeTerms(Path folder, long number, long firstSerial, Iterator<byte[]> terms) {
        return write(folder, number, file -> {
            TermWriter blocks = new TermWriter(file, TableNumbers.TERM_BLOCKS);
            for (long serial = firstSerial; terms.hasNext(); serial++) {
                blocks.add(terms.next(), serial);
            }
            blocks.finish();
        });
    }

    /** Writes a part of the rows that {@link TermWriter#hash} gives. */
    public static Part writeHashes(Path folder, long number, Rows hashes) {
        return write(folder, number, file -> copy(hashes, TableNumbers.TERM_HASHES, file));
    }

    private static void copy(Rows rows, int table, Records.Writer file) {
        TableBuilder out = new TableBuilder(file, table);
        while (rows.next()) {
            out.add(rows.k0, rows.k1, rows.k2, rows.k3, rows.value);
        }
        out.finish();
    }

    private static Part write(Path folder, long number, Consumer<Records.Writer> content) {
        try (RunFile.Builder file = new RunFile.Builder(path(folder, number), Cancellation.NEVER)) {
            content.accept(file);
            RunFile.Fingerprint fingerprint = file.finish();
            return new Part(number, fingerprint.length(), fingerprint.checksum());
        }
    }

    /**
     * Writes a store's empty log and its manifest into an empty folder, and gives the two files in that order.
     *
     * @param parts for each table, in the order of their keys
     * @param endSerial one more than the highest serial number of a term
     */
    public static List<Path> writeManifest(
            Path folder, List<Part> parts, long endSerial, long asserted, Map<String, String> prefixes) {
        Manifest.Run run = new Manifest.Run(
                parts.stream()
                        .map(part -> new Manifest.Part(
                                part.number, new RunFile.Fingerprint(part.length, part.checksum), Map.of()))
                        .toList(),
                1,
                endSerial);
        CommitMetadata summary = new CommitMetadata(
                1, asserted, prefixes, 0, MaintainedReasoning.RDFS, Map.of(), CommitMetadata.REVISION, true);
        try (StoreDirectory store = new StoreDirectory(folder, true, new Disk())) {
            store.openLog(LOG).close();
            store.writeManifest(new Manifest(
                    Manifest.FORMAT_VERSION, ReplicationState.alone(), LOG, 0, 0, summary, List.of(run), List.of()));
            return List.of(store.log(LOG), folder.resolve(StoreDirectory.MANIFEST));
        }
    }
}
