package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.google.common.collect.Iterables;
import dev.thence.StoreException;
import dev.thence.io.csv.CsvTable;
import dev.thence.io.parse.Syntax;
import dev.thence.request.DocumentSources;
import dev.thence.request.MessageText;
import dev.thence.request.Updates;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.algebra.UpdateOperation;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.UpdateParser;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs an update as one transaction.
 *
 * @param contexts JSON-LD contexts, by address
 * @param documents what the attachments are: documents that {@code LOAD} names
 */
public record UpdateJob(SparqlRequest sparql, Map<String, byte[]> contexts, List<UpdateJob.Document> documents)
        implements Job {
    /** A document that the command has fetched, with the syntax that its source named. */
    public record Document(
            String address,
            @JsonSetter(nulls = Nulls.SET) @Nullable Syntax syntax) {}

    @Override
    public Effect effect() {
        return sparql.rows() == null ? Effect.WRITES : Effect.WRITES_ALL;
    }

    @Override
    public List<String> texts() {
        return List.of(sparql.text());
    }

    /** The update's {@code LOAD} operations, given the store's prefixes. */
    public List<UpdateOperation.Load> loads(Map<String, String> prefixes) {
        try (Budget.Meter meter = new Budget.Meter(Budget.unlimited())) {
            return sparql.parse(UpdateParser::parse, prefixes, meter, null).stream()
                    .filter(UpdateOperation.Load.class::isInstance)
                    .map(UpdateOperation.Load.class::cast)
                    .toList();
        }
    }

    @Override
    public boolean run(JobContext session) {
        try (ThenceConnection connection = sparql.connect(session);
                Budget.Meter meter = new Budget.Meter(session.budget());
                CsvTable rows = sparql.readRows(session)) {
            Transaction.Outcome outcome = new Updates(connection, new Attached(session), session.budget())
                    .run(
                            sparql.parse(UpdateParser::parse, connection.prefixes(), meter, rows),
                            null,
                            sparql.bindings(connection.prefixes()),
                            transaction -> {});
            session.settle().accept(outcome);
            session.notes()
                    .accept("Added " + MessageText.count(outcome.added(), "triple") + " and removed "
                            + MessageText.count(outcome.removed(), "triple") + ".");
        }
        return true;
    }

    /** Prefers what came with the job to the session's own sources. */
    private final class Attached implements DocumentSources {
        private final JobContext session;

        Attached(JobContext session) {
            this.session = session;
        }

        @Override
        public Optional<Syntax> download(String address, Path file) {
            int number = Iterables.indexOf(documents, document -> document.address.equals(address));
            if (number < 0) {
                return session.sources().download(address, file);
            }
            try {
                Files.copy(session.attachment(number), file);
            } catch (IOException e) {
                throw StoreException.cannot("write", file, e);
            }
            return Optional.ofNullable(documents.get(number).syntax);
        }

        @Override
        public byte[] context(String address) {
            byte[] given = contexts.getOrDefault(
                    address,
                    contexts.get(address.endsWith("/") ? address.substring(0, address.length() - 1) : address + "/"));
            return given == null ? session.sources().context(address) : given;
        }
    }
}
