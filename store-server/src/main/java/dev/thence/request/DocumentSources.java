package dev.thence.request;

import dev.thence.io.parse.Syntax;
import dev.thence.remote.OutboundClient;
import dev.thence.sparql.budget.Budget;
import java.nio.file.Path;
import java.util.Optional;

/** Where the documents that {@code LOAD} names come from, and the JSON-LD contexts that they name in turn. */
public interface DocumentSources {
    /** Copies a document to a file, and gives its syntax if the source names one. */
    Optional<Syntax> download(String address, Path file);

    byte[] context(String address);

    static DocumentSources of(OutboundClient remote, Budget budget, long maxBytes) {
        return new DocumentSources() {
            @Override
            public Optional<Syntax> download(String address, Path file) {
                return remote.download(address, file, maxBytes, budget);
            }

            @Override
            public byte[] context(String address) {
                return remote.context(address, budget);
            }
        };
    }
}
