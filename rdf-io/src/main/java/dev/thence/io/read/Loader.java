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
public final class Loader {
    private static final long STACK_BYTES = 32L << 20;

    /** The statements that were read, duplicates included, those that were skipped, and the prefixes declared. */
    public record Report(long statements, long skipped, Map<String, String> namespaces) {}

    private final BlockingQueue<TermList> full = new ArrayBlockingQueue<>(16);
    private final Queue<TermList> taken = new ArrayDeque<>();
    private final Queue<TermList> spare = new ConcurrentLinkedQueue<>();
    private final TermList end = new TermList();
    private volatile boolean abandoned;
    private volatile @Nullable Throwable failure;

    private Loader() {}

    /**
     * Reads inputs as batches of encoded terms, four for each quad. A batch is valid only until the consumer returns.
     */
    public static Report readEncoded(List<Input> inputs, ReadOptions options, Consumer<TermList> out) {
        return new Loader().run(inputs, options, out);
    }

    /** The label that a loaded blank node had in its file, if it had one. */
    public static Optional<String> writtenLabel(BNode node) {
        return Document.writtenLabel(node);
    }

    /** Reads inputs as statements. */
    public static Report read(List<Input> inputs, ReadOptions options, Consumer<Statement> out) {
        return new Loader().run(inputs, options, quads -> {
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

    private Report run(List<Input> inputs, ReadOptions options, Consumer<TermList> out) {
        QuadOutput output = new QuadOutput(this::handOver);
        Thread thread = new Thread(null, () -> produce(inputs, options, output), "thence-reader", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
        long statements = 0;
        try {
            for (TermList batch = take(); batch != end; batch = take()) {
                out.accept(batch);
                statements += batch.size() / 4;
                batch.truncate(0);
                spare.add(batch);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StoreException("the load was interrupted", e);
        } finally {
            abandoned = true;
            full.clear();
        }
        if (failure != null) {
            Throwables.throwIfUnchecked(failure);
        }
        return new Report(statements, output.skipped(), output.namespaces());
    }

    /** Takes all that waits at once. Waking the reader is a call to the system, too dear to make for each batch. */
    private TermList take() throws InterruptedException {
        return taken.isEmpty() && full.drainTo(taken) == 0 ? full.take() : taken.remove();
    }

    private void produce(List<Input> inputs, ReadOptions options, QuadOutput output) {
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
