package dev.thence.request;

import dev.thence.InputException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.read.Loader;
import dev.thence.remote.OutboundClient;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.algebra.UpdateOperation;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.update.Updater;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Transaction;
import dev.thence.transfer.StoreLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.sail.SailConflictException;
import org.jspecify.annotations.Nullable;

/** Runs SPARQL update requests on a connection. */
public final class Updates {
    /** For how long an update that is still being worked out keeps other writers waiting. */
    private static final Duration PATIENCE = Duration.ofMillis(200);

    private final ThenceConnection connection;
    private final DocumentSources sources;
    private final Budget budget;

    public Updates(ThenceConnection connection, DocumentSources sources, Budget budget) {
        this.connection = connection;
        this.sources = sources;
        this.budget = budget;
    }

    /**
     * Runs a request as one serializable transaction. See {@link #apply}. A slow one lets other writers go first, and
     * is run again if they change what it has read. It is then known to end, and so may keep its turn for longer than
     * it took.
     *
     * @param condition sees each attempt first, and may refuse it by throwing
     */
    public Transaction.Outcome run(
            List<UpdateOperation> operations,
            @Nullable Dataset using,
            BindingSet given,
            Consumer<Transaction> condition) {
        for (Duration patience = PATIENCE; ; ) {
            connection.beginYielding(patience);
            try {
                long start = System.nanoTime();
                condition.accept(connection.transaction());
                apply(operations, using, given);
                patience = patience.plusNanos(System.nanoTime() - start).multipliedBy(2);
                if (prepare()) {
                    budget.check();
                    connection.commit();
                    return connection.lastOutcome();
                }
            } finally {
                if (connection.isActive()) {
                    connection.rollback();
                }
            }
        }
    }

    private boolean prepare() {
        try {
            connection.prepare();
            return true;
        } catch (SailConflictException e) {
            return false;
        }
    }

    /** Runs a request in the active transaction. The dataset is for the operations that have no USING or WITH. */
    public void apply(List<UpdateOperation> operations, @Nullable Dataset using, BindingSet given) {
        Updater updater = new Updater(connection, budget, given, true, this::load);
        for (UpdateOperation operation : operations) {
            Dataset own = Updater.datasetOf(operation);
            updater.run(operation, own != null ? own : using);
        }
    }

    private void load(UpdateOperation.Load load) {
        String address = load.source().stringValue();
        Path file = connection.transaction().newTemporary();
        try {
            List<Input> input =
                    List.of(new Input(address, address, Input.of(file).opener()));
            ReadOptions options = new ReadOptions().contexts(sources::context);
            if (load.graph() != null) {
                options.onlyGraph(load.graph());
            }
            try {
                sources.download(address, file).ifPresent(options::syntax);
                // A silent failure must leave no trace, and a transaction cannot take back part of its writes.
                if (load.silent()) {
                    Loader.read(input, options, statement -> {});
                }
            } catch (InputException | OutboundClient.FailedException e) {
                if (load.silent()) {
                    return;
                }
                throw e;
            }
            StoreLoader.load(connection.transaction(), input, options);
        } finally {
            StoreDirectory.discard(file);
        }
    }
}
