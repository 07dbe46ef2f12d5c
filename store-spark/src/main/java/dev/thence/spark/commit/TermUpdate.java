package dev.thence.spark.commit;

import com.google.common.collect.Iterators;
import dev.thence.spark.read.ParsedBlock;
import dev.thence.spark.read.ParsedFiles;
import dev.thence.spark.table.TableFiles;
import dev.thence.spark.table.TableVersion;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.table.TermTable;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.KeyFilter;
import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Shared;
import dev.thence.spark.task.Tasks;
import dev.thence.sparql.algebra.Lists;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.data.GenericRecord;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Compares the terms of some files with the table of terms. Terms with one id meet in one task, which writes those that
 * are new and reports any that has lost its id to another term.
 */
final class TermUpdate {
    /** What a term takes in a task's heap, apart from its bytes. */
    private static final int TERM_OVERHEAD = 40;

    private static final long TASK_BYTES = 64 << 20;
    private static final long FEW_BYTES = 4 << 20;

    /** What becomes of the table. */
    private enum Mode {
        READ,
        APPEND,
        REWRITE
    }

    /** What one task has written, and the terms that it has found to be displaced. */
    private record Outcome(List<DataFile> files, long termBytes, long tripleTerms, List<byte[]> displaced)
            implements Serializable {}

    private final Cluster cluster;
    private final TermTable table;
    private final TermIds ids;

    TermUpdate(TermTable table) {
        this.cluster = table.cluster();
        this.table = table;
        this.ids = table.readIds();
    }

    /** The ids of the table's terms and of the files', once one of the other methods has run. */
    TermIds ids() {
        return ids;
    }

    /** Makes sure that no term of the files is taken for another, and adds nothing to the table. */
    void compare(ParsedFiles files) {
        displace(run(files, Mode.READ));
    }

    /** Adds the new terms. It is false if another commit has come first. */
    boolean add(ParsedFiles files) {
        TableVersion version = table.version();
        boolean rewrite = version.isFragmented(tasksFor(version.rows(), version.number(TermTable.TERM_BYTES)));
        List<Outcome> outcomes = new ArrayList<>(run(files, rewrite ? Mode.REWRITE : Mode.APPEND));
        List<TermTable.Entry> displaced = displace(outcomes);
        if (!displaced.isEmpty()) {
            TableFiles writer = version.files();
            outcomes.addAll(Tasks.collect(cluster.each(List.of(new ArrayList<>(displaced)))
                    .map(entries -> {
                        TermsById terms = new TermsById();
                        entries.forEach(entry -> terms.add(entry.id(), entry.term(), 0, entry.term().length));
                        return terms.write(writer, Mode.APPEND);
                    })));
        }
        List<DataFile> written =
                outcomes.stream().flatMap(outcome -> outcome.files.stream()).toList();
        if (written.isEmpty() && !version.isNew()) {
            return true;
        }
        Map<String, Long> record = Map.of(
                TermTable.TERM_BYTES,
                        outcomes.stream().mapToLong(Outcome::termBytes).sum() + version.number(TermTable.TERM_BYTES),
                TermTable.TRIPLE_TERMS,
                        outcomes.stream().mapToLong(Outcome::tripleTerms).sum()
                                + version.number(TermTable.TRIPLE_TERMS),
                TermTable.DISPLACED, (long) ids.displacedCount());
        return version.commit(version.adding(written, rewrite), record, Lists.map(written, DataFile::location));
    }

    private List<TermTable.Entry> displace(List<Outcome> outcomes) {
        return outcomes.stream()
                .flatMap(outcome -> outcome.displaced.stream())
                .map(term -> new TermTable.Entry(ids.displace(term), term))
                .toList();
    }

    private int tasksFor(long terms, long bytes) {
        return cluster.tasksFor(bytes + terms * TERM_OVERHEAD, FEW_BYTES, TASK_BYTES);
    }

    private List<Outcome> run(ParsedFiles files, Mode mode) {
        Shared<TermIds> known = cluster.share(ids);
        TableVersion version = table.version();
        RowRdd wanted = RowRdd.from(
                files.blocks(),
                out -> block -> block.forEachTerm(known.get(), (id, bytes, from, to) -> out.add(id, 0, 0, 0, 1)));
        KeyFilter filter =
                mode == Mode.REWRITE || version.rows() == 0 ? null : KeyFilter.of(cluster, wanted, files.terms());
        int tasks = filter != null
                ? tasksFor(files.terms(), files.termBytes())
                : tasksFor(files.terms() + version.rows(), files.termBytes() + version.number(TermTable.TERM_BYTES));
        JavaRDD<Tuple2<Integer, byte[]>> offered = Tasks.pipe(
                files.blocks(),
                out -> new Router<>(known.get(), tasks, out, (block, sink) -> block.forEachTerm(known.get(), sink)));
        JavaRDD<Tuple2<Integer, byte[]>> stored = Tasks.pipe(
                table.entries(filter),
                out -> new Router<>(
                        known.get(),
                        tasks,
                        out,
                        (entry, sink) -> sink.add(-entry.id(), entry.term(), 0, entry.term().length)));
        TableFiles writer = version.files();
        return Tasks.collect(JavaPairRDD.fromJavaRDD(version.rows() == 0 ? offered : offered.union(stored))
                .partitionBy(new HashPartitioner(tasks))
                .values()
                .mapPartitions(parcels -> {
                    TermsById terms = new TermsById();
                    parcels.forEachRemaining(terms::addAll);
                    return List.of(terms.write(writer, mode)).iterator();
                }));
    }

    /** Packs terms for the tasks that have their ids. Each is an int64 id, negated if the table has it, an int32 length, and its bytes. */
    private static final class Router<I> implements Tasks.Worker<I>, ParsedBlock.TermSink {
        private static final int WAITING_BYTES = 8 << 20;

        private final TermIds ids;
        private final int tasks;
        private final Consumer<Tuple2<Integer, byte[]>> out;
        private final BiConsumer<I, ParsedBlock.TermSink> termsOf;
        private final Int2ObjectOpenHashMap<ByteArrayOutputStream> parcels = new Int2ObjectOpenHashMap<>();
        private final ByteBuffer head = ByteBuffer.allocate(Long.BYTES + Integer.BYTES);
        private long waiting;

        Router(
                TermIds ids,
                int tasks,
                Consumer<Tuple2<Integer, byte[]>> out,
                BiConsumer<I, ParsedBlock.TermSink> termsOf) {
            this.ids = ids;
            this.tasks = tasks;
            this.out = out;
            this.termsOf = termsOf;
        }

        @Override
        public void accept(I item) {
            termsOf.accept(item, this);
            if (waiting > WAITING_BYTES) {
                finish();
            }
        }

        @Override
        public void add(long id, byte[] bytes, int from, int to) {
            ByteArrayOutputStream parcel =
                    parcels.computeIfAbsent(ids.rangeOf(Math.abs(id), tasks), task -> new ByteArrayOutputStream());
            parcel.writeBytes(head.clear().putLong(id).putInt(to - from).array());
            parcel.write(bytes, from, to - from);
            waiting += head.capacity() + to - from;
        }

        @Override
        public void finish() {
            parcels.forEach((task, parcel) -> out.accept(new Tuple2<>(task, parcel.toByteArray())));
            parcels.clear();
            waiting = 0;
        }
    }

    /** One task's terms. An id goes to the term that the table has under it, or else to the first that asks. */
    private static final class TermsById {
        private final TermList terms = new TermList();
        private final Long2IntOpenHashMap places = new Long2IntOpenHashMap();
        private final BitSet stored = new BitSet();
        private final Map<String, byte[]> losers = new TreeMap<>();

        TermsById() {
            places.defaultReturnValue(-1);
        }

        void addAll(byte[] parcel) {
            for (ByteBuffer in = ByteBuffer.wrap(parcel); in.hasRemaining(); ) {
                long id = in.getLong();
                int length = in.getInt();
                add(id, parcel, in.position(), in.position() + length);
                in.position(in.position() + length);
            }
        }

        void add(long signedId, byte[] bytes, int from, int to) {
            int holder = places.get(Math.abs(signedId));
            if (holder >= 0
                    && !TermCodec.same(bytes, from, to, terms.bytes(), terms.start(holder), terms.start(holder + 1))) {
                byte[] loser = signedId < 0 ? terms.get(holder) : Arrays.copyOfRange(bytes, from, to);
                losers.putIfAbsent(TermIds.key(loser), loser);
            }
            if (signedId < 0 && !losers.isEmpty()) {
                // The files may have offered this very term before, while another had its id.
                losers.remove(TermIds.key(Arrays.copyOfRange(bytes, from, to)));
            }
            if (holder < 0 || signedId < 0) {
                stored.set(terms.size(), signedId < 0);
                places.put(Math.abs(signedId), terms.size());
                terms.append(bytes, from, to);
                terms.end();
            }
        }

        Outcome write(TableFiles writer, Mode mode) throws IOException {
            long[] all = places.keySet().toLongArray();
            LongArrays.radixSort(all);
            long[] added =
                    LongStream.of(all).filter(id -> !stored.get(places.get(id))).toArray();
            long[] written = mode == Mode.REWRITE ? all : mode == Mode.APPEND ? added : new long[0];
            // Triple terms have files of their own, so that the ids of each file lie in a narrow range.
            int split = -Arrays.binarySearch(written, Ids.FIRST_TRIPLE_TERM) - 1;
            List<DataFile> files = new ArrayList<>(writer.write(records(writer, Arrays.stream(written, 0, split))));
            files.addAll(writer.write(records(writer, Arrays.stream(written, split, written.length))));

            return new Outcome(
                    files,
                    LongStream.of(added)
                            .map(id -> terms.start(places.get(id) + 1) - terms.start(places.get(id)))
                            .sum(),
                    LongStream.of(added).filter(Ids::isTripleTerm).count(),
                    List.copyOf(losers.values()));
        }

        private Iterator<GenericRecord> records(TableFiles writer, LongStream ids) {
            GenericRecord record = writer.newRecord();
            return Iterators.transform(ids.iterator(), id -> {
                int place = places.get(id.longValue());
                record.set(0, id);
                record.set(1, ByteBuffer.wrap(terms.get(place)));
                return record;
            });
        }
    }
}
