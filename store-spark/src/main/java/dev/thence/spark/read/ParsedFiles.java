package dev.thence.spark.read;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import dev.thence.InputException;
import dev.thence.io.read.Loader;
import dev.thence.spark.table.Storage;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Shared;
import dev.thence.spark.task.Tasks;
import dev.thence.term.codec.TermList;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The files of a load or a delete, parsed once and kept on the executors.
 *
 * @param hashing how the blocks' ids were hashed
 * @param statements the number of quads, with their repeats
 * @param terms the number of terms, each of which counts once for each block that has it
 * @param termBytes the length of those
 * @param prefixes those that the files declare. The first declaration of each counts
 */
public record ParsedFiles(
        JavaRDD<ParsedBlock> blocks,
        TermIds hashing,
        long statements,
        long terms,
        long termBytes,
        Map<String, String> prefixes) {
    /** Bounds what one share adds to the driver's heap. */
    private static final int MAX_NOTES = 1000;

    /** Something to say of a split. A line number in the text counts from the split's start. */
    private record Note(Split split, String text) implements Serializable {}

    /** What a task has found in its share. It follows the share's blocks. */
    private static final class Report implements Serializable {
        private static final long serialVersionUID = 1;

        final LinkedHashMap<String, String> prefixes = new LinkedHashMap<>();
        final ArrayList<Note> warnings = new ArrayList<>();
        long statements;
        long terms;
        long termBytes;
    }

    /** Ends the job as soon as any task meets bad input. */
    private static final class BadInput extends InputException {
        private static final long serialVersionUID = 1;

        final Note note;

        BadInput(Note note) {
            super(note.text);
            this.note = note;
        }
    }

    /**
     * Parses the files that some paths name.
     *
     * @throws InputException if one cannot be read, with the file and the line
     */
    public static ParsedFiles read(
            Cluster cluster,
            Storage storage,
            List<String> paths,
            ReadSettings settings,
            TermIds hashing,
            Consumer<String> warnings) {
        Splitter splitter = new Splitter(storage, settings, warnings);
        paths.forEach(splitter::add);
        List<Splitter.Share> shares = splitter.shares(cluster);
        JavaRDD<Serializable> parsed =
                cluster.keep(cluster.each(shares).flatMap(share -> new Parser(share, storage, settings, hashing)));
        Function<Note, String> wording = note -> withLineOfFile(note, shares, cluster, storage);
        List<Report> reports;
        try {
            reports = parsed.filter(item -> item instanceof byte[]).collect().stream()
                    .map(item -> Tasks.<Report>unpack((byte[]) item))
                    .toList();
        } catch (Exception e) {
            BadInput bad = Tasks.cause(e, BadInput.class);
            if (bad != null) {
                throw new InputException(wording.apply(bad.note));
            }
            throw e;
        }
        Map<String, String> prefixes = new LinkedHashMap<>();
        Map<URI, Split> warnedOf = new HashMap<>();
        for (Report report : reports) {
            report.prefixes.forEach(prefixes::putIfAbsent);
            // Each split warns once of each kind of oddity, and a file should too.
            report.warnings.stream()
                    .filter(note -> warnedOf.computeIfAbsent(note.split.location(), file -> note.split)
                            .equals(note.split))
                    .map(wording)
                    .forEach(warnings);
        }
        return new ParsedFiles(
                parsed.filter(item -> item instanceof ParsedBlock).map(item -> (ParsedBlock) item),
                hashing,
                reports.stream().mapToLong(report -> report.statements).sum(),
                reports.stream().mapToLong(report -> report.terms).sum(),
                reports.stream().mapToLong(report -> report.termBytes).sum(),
                prefixes);
    }

    /** Has the lines before a split counted, which is worth doing only when there is something to say of it. */
    private static String withLineOfFile(Note note, List<Splitter.Share> shares, Cluster cluster, Storage storage) {
        Matcher line = java.util.regex.Pattern.compile(
                        java.util.regex.Pattern.quote(note.split.name()) + ", line (\\d+)")
                .matcher(note.text);
        if (note.split.from() == 0 || !line.lookingAt()) {
            return note.text;
        }
        List<Split> earlier = shares.stream()
                .flatMap(share -> share.splits().stream())
                .filter(split -> split.location().equals(note.split.location()) && split.from() < note.split.from())
                .toList();
        long before =
                cluster.each(earlier).map(split -> split.countLines(storage)).fold(0L, Long::sum);
        return note.text.substring(0, line.start(1))
                + (before + Long.parseLong(line.group(1)))
                + note.text.substring(line.end());
    }

    /** The quads, as rows (s, p, o, g) with the value 1. */
    public RowRdd quads(Shared<TermIds> ids) {
        return RowRdd.from(blocks, out -> block -> block.forEachQuad(ids.get(), out));
    }

    /** Gives the blocks of one share, and then its packed report. */
    private static final class Parser extends AbstractIterator<Serializable> {
        private final Iterator<Split> splits;
        private final Storage storage;
        private final ReadSettings settings;
        private final ParsedBlock.Builder builder;
        private final Report report = new Report();
        private final Queue<Serializable> ready = new ArrayDeque<>();
        private @Nullable Split split;
        private @Nullable Loader loader;
        private boolean ended;

        Parser(Splitter.Share share, Storage storage, ReadSettings settings, TermIds hashing) {
            this.splits = share.splits().iterator();
            this.storage = storage;
            this.settings = settings;
            this.builder = new ParsedBlock.Builder(hashing);
            Tasks.closeAtEnd(() -> Optional.ofNullable(loader).ifPresent(Loader::close));
        }

        @Override
        protected @Nullable Serializable computeNext() {
            while (ready.isEmpty() && !ended) {
                if (loader != null) {
                    readBatch(loader);
                } else if (splits.hasNext()) {
                    open(splits.next());
                } else {
                    endBlock();
                    ready.add(Tasks.pack(report));
                    ended = true;
                }
            }
            return ready.isEmpty() ? endOfData() : ready.remove();
        }

        private void open(Split next) {
            split = next;
            loader = Loader.start(
                    List.of(next.input(storage)), settings.options(next).warnings(text -> {
                        if (report.warnings.size() < MAX_NOTES) {
                            report.warnings.add(new Note(next, text));
                        }
                    }));
        }

        private void readBatch(Loader from) {
            TermList batch;
            try {
                batch = from.next();
            } catch (InputException e) {
                throw new BadInput(new Note(requireNonNull(split), String.valueOf(e.getMessage())));
            }
            if (batch == null) {
                report.statements += from.report().statements();
                from.report().namespaces().forEach(report.prefixes::putIfAbsent);
                loader = null;
                return;
            }
            builder.add(batch);
            if (builder.isFull()) {
                endBlock();
            }
        }

        private void endBlock() {
            ParsedBlock block = builder.build();
            report.terms += block.termCount();
            report.termBytes += block.termBytes();
            ready.add(block);
        }
    }
}
