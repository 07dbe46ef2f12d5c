package dev.thence.transfer;

import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.read.Loader;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import dev.thence.term.validation.TermValidation;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Brings data from outside into a store. */
public final class StoreLoader {
    private StoreLoader() {}

    /** Adds the inputs' quads to a transaction, and those of their prefixes that the store lacks. */
    public static Loader.Report load(Transaction transaction, List<Input> inputs, ReadOptions options) {
        Loader.Report report =
                Loader.readEncoded(inputs, options.temporaries(transaction::newTemporary), transaction::addAll);
        if (!report.namespaces().isEmpty()) {
            transaction.editNamespaces(known -> report.namespaces().forEach(known::putIfAbsent));
        }
        return report;
    }

    /** Loads files and folders for a program that may read any file, so that a JSON-LD file may name a context beside it. */
    public static void load(Transaction transaction, List<Path> paths, Consumer<String> warnings) {
        load(
                transaction,
                Input.all(paths, warnings),
                new ReadOptions().localContexts().warnings(warnings));
    }

    /**
     * Whether an update may write these terms. An illegal term that is stored already passes, or an update that moves
     * it would lose it.
     */
    public static boolean mayStore(Store store, @Nullable Value... terms) {
        for (Value term : terms) {
            if (!isLegalOrStored(store, term)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isLegalOrStored(Store store, @Nullable Value term) {
        if (term == null || TermValidation.fault(term) == null) {
            return true;
        }
        try (Snapshot snapshot = store.snapshot()) {
            return snapshot.dictionary().id(term) != Ids.NONE;
        }
    }
}
