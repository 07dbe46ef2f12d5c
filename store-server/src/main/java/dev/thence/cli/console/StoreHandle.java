package dev.thence.cli.console;

import dev.thence.job.Job;
import dev.thence.job.JobContext;
import dev.thence.job.remote.JobClient;
import dev.thence.remote.OutboundClient;
import dev.thence.request.DocumentSources;
import dev.thence.request.StoreSails;
import dev.thence.sparql.budget.Budget;
import dev.thence.storage.file.InUseException;
import dev.thence.storage.file.ServerAddressFile;
import dev.thence.store.Store;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A command's way to its store: it has the store open itself, or goes through the server that has. */
public sealed interface StoreHandle extends AutoCloseable {
    /** Returns false for an answer of "no". */
    boolean run(Job job, List<Path> attachments, OutputStream out) throws IOException;

    @Override
    void close() throws IOException;

    static StoreHandle to(StoreLocation location, boolean create, Terminal terminal, Budget budget) {
        return to(location, create, terminal, budget, OutboundClient::unrestricted);
    }

    /** The supplier gives the client by which a store that is opened here reaches other servers. */
    static StoreHandle to(
            StoreLocation location,
            boolean create,
            Terminal terminal,
            Budget budget,
            Supplier<OutboundClient> outbound) {
        String token = Stream.of("THENCE_TOKEN", "THENCE_WRITE_TOKEN", "THENCE_READ_TOKEN")
                .map(terminal.environment()::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (location.isUrl()) {
            return new Served(new JobClient(location.text().replaceFirst(":/+", "://"), token, null), terminal);
        }
        Path folder = location.folder();
        Store store;
        try {
            store = create ? Store.create(folder) : Store.open(folder);
        } catch (InUseException e) {
            ServerAddressFile addressFile = new ServerAddressFile(folder);
            return new Served(new JobClient(addressFile.address().orElseThrow(() -> e), token, addressFile), terminal);
        }
        store.reportIndexingTo(new IndexProgress(terminal));
        OutboundClient remote = outbound.get();
        return new Own(new StoreSails(store, remote), remote, terminal, budget);
    }

    /** The store is open in this process. */
    record Own(StoreSails sails, OutboundClient remote, Terminal terminal, Budget budget) implements StoreHandle {
        @Override
        public boolean run(Job job, List<Path> attachments, OutputStream out) throws IOException {
            return job.run(new JobContext(
                    sails,
                    DocumentSources.of(remote, budget, Long.MAX_VALUE),
                    budget,
                    attachments,
                    out,
                    terminal::note,
                    outcome -> {},
                    null));
        }

        @Override
        public void close() throws IOException {
            try (remote) {
                sails.close();
            }
        }
    }

    /** A server has it. */
    record Served(JobClient client, Terminal terminal) implements StoreHandle {
        @Override
        public boolean run(Job job, List<Path> attachments, OutputStream out) throws IOException {
            return client.run(job, attachments, out, terminal::note);
        }

        @Override
        public void close() {
            // Each job has a connection of its own.
        }
    }
}
