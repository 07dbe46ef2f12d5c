package dev.thence.request;

import dev.thence.io.parse.Syntax;
import dev.thence.remote.Remote;
import dev.thence.sparql.budget.Budget;
import java.nio.file.Path;
import java.util.Optional;

/** Where the documents that {@code LOAD} names come from, and the JSON-LD contexts that they name in turn. */
public interface Sources {
    /** Copies a document to a file, and gives its syntax if the source names one. */
    Optional<Syntax> download(String address, Path file);

    byte[] context(String address);

    static Sources of(Remote remote, Budget budget, long mostBytes) {
        return new Sources() {
            @Override
            public Optional<Syntax> download(String address, Path file) {
                return remote.download(address, file, mostBytes, budget);
            }

            @Override
            public byte[] context(String address) {
                return remote.context(address, budget);
            }
        };
    }
}
