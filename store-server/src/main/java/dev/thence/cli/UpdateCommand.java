package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import dev.thence.cli.console.StoreHandle;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.TempFolder;
import dev.thence.cli.option.ContextOption;
import dev.thence.job.PrefixesJob;
import dev.thence.job.SparqlRequest;
import dev.thence.job.UpdateJob;
import dev.thence.remote.OutboundClient;
import dev.thence.sparql.algebra.UpdateOperation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "update",
        description = "Run a SPARQL update, as one transaction. The regime applies to its WHERE parts.")
final class UpdateCommand extends SparqlCommand {
    @Mixin
    private ContextOption contexts;

    @Override
    int run(StoreLocation store, SparqlRequest sparql, List<Path> table) throws IOException {
        UpdateJob job = new UpdateJob(sparql, contexts.read(), List.of());
        try (StoreHandle handle = open(store, false)) {
            if (handle instanceof StoreHandle.Served
                    && sparql.text().toUpperCase(Locale.ROOT).contains("LOAD")) {
                runWithDocuments(job, table, handle);
            } else {
                handle.run(job, table, terminal().out());
            }
        }
        return DONE;
    }

    /**
     * What {@code LOAD} names is fetched here, since the server may reach neither the user's files nor the same
     * servers.
     */
    private void runWithDocuments(UpdateJob job, List<Path> table, StoreHandle server) throws IOException {
        ByteArrayOutputStream listing = new ByteArrayOutputStream();
        server.run(PrefixesJob.LIST, List.of(), listing);
        List<UpdateJob.Document> documents = new ArrayList<>();
        List<Path> files = new ArrayList<>();
        try (TempFolder tempSpace = new TempFolder();
                OutboundClient remote = OutboundClient.unrestricted()) {
            for (UpdateOperation.Load load : job.loads(PrefixesJob.read(listing.toString(UTF_8)))) {
                String address = load.source().stringValue();
                Path file = tempSpace.resolve(Integer.toString(files.size()));
                try {
                    documents.add(new UpdateJob.Document(
                            address,
                            remote.download(address, file, Long.MAX_VALUE, budget())
                                    .orElse(null)));
                    files.add(file);
                } catch (InputException | OutboundClient.FailedException e) {
                    if (!load.silent()) {
                        throw e;
                    }
                }
            }
            files.addAll(table);
            server.run(
                    new UpdateJob(job.sparql(), job.contexts(), documents),
                    files,
                    terminal().out());
        }
    }
}
