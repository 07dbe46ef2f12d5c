package dev.thence.io.read;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.StoreException;
import dev.thence.io.parse.Document;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.QuadOutput;
import dev.thence.io.parse.ReadOptions;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** Reads inputs on a thread of its own, while the caller's thread takes the quads. */
public final class Loader implements AutoCloseable {
    private static final long STACK_BYTES = 32L << 20;

    /** The statements that were read, duplicates included, those that were skipped, and the prefixes declared. */
    public record Report(long statements, long skipped, Map<String, String> namespaces) {}

    private final BlockingQueue<TermList> full = new ArrayBlockingQueue<>(16);
    private final Queue<TermList> taken = new ArrayDeque<>();
    private final Queue<TermList> spare = new ConcurrentLinkedQueue<>();
    private final TermList end = new TermList();
    private volatile boolean abandoned;
    private volatile @Nullable Throwable failure;

    private final QuadOutput output = new QuadOutput(this::handOver);
    private @Nullable TermList current;
    private long statements;

    private Loader() {}

    /** Starts reading, for a caller who asks for each batch in turn and then closes the loader. */
    public static Loader start(List<Input> inputs, ReadOptions options) {
        Loader loader = new Loader();
        Thread thread = new Thread(null, () -> loader.produce(inputs, options), "thence-reader", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
        return loader;
    }

    /**
     * Reads inputs as batches of encoded terms, four for each quad. A batch is valid only until the consumer returns.
     */
    public static Report readEncoded(List<Input> inputs, ReadOptions options, Consumer<TermList> out) {
        try (Loader loader = start(inputs, options)) {
            for (TermList batch = loader.next(); batch != null; batch = loader.next()) {
                out.accept(batch);
            }
            return loader.report();
        }
    }

    /** The label that a loaded blank node had in its file, if it had one. */
    public static Optional<String> writtenLabel(BNode node) {
        return Document.writtenLabel(node);
    }

    /** Reads inputs as statements. */
    public static Report read(List<Input> inputs, ReadOptions options, Consumer<Statement> out) {
        return readEncoded(inputs, options, quads -> {
            for (int at = 0; at < quads.size(); at += 4) {
                byte[] graph = quads.get(at + 3);
                out.accept(SimpleValueFactory.getInstance()
                        .createStatement(
                                (Resource) TermCodec.decode(quads.get(at)),
                                (IRI) TermCodec.decode(quads.get(at + 1)),
                                TermCodec.decode(quads.get(at + 2)),
                                graph.length == 0 ? null : (Resource) TermCodec.decode(graph)));
            }
        });
    }

    /** The next batch, which is valid until the call after this one, or null once all have been given. */
    public @Nullable TermList next() {
        if (current != null && current != end) {
            statements += current.size() / 4;
            current.truncate(0);
            spare.add(current);
        }
        try {
            current = current == end ? end : take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StoreException("the load was interrupted", e);
        }
        if (current == end && failure != null) {
            Throwables.throwIfUnchecked(failure);
        }
        return current == end ? null : current;
    }

    /** What was read, once {@link #next} has given null. */
    public Report report() {
        return new Report(statements, output.skipped(), output.namespaces());
    }

    @Override
    public void close() {
        abandoned = true;
        full.clear();
    }

    /** Takes all that waits at once. Waking the reader is a call to the system, too dear to make for each batch. */
    private TermList take() throws InterruptedException {
        return taken.isEmpty() && full.drainTo(taken) == 0 ? full.take() : taken.remove();
    }

    private void produce(List<Input> inputs, ReadOptions options) {
        try {
            inputs.forEach(new RdfReader(options, output)::read);
            output.flush();
        } catch (RuntimeException | Error e) {
            failure = e;
        } finally {
            Uninterruptibles.putUninterruptibly(full, end);
        }
    }

    private TermList handOver(TermList batch) {
        if (abandoned) {
            throw new CancellationException();
        }
        Uninterruptibles.putUninterruptibly(full, batch);
        TermList empty = spare.poll();
        return empty == null ? new TermList() : empty;
    }
}
