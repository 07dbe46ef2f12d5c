package dev.thence.http.rdf4j;

import dev.thence.InputException;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Parameters;
import dev.thence.http.exchange.StoreContext;
import dev.thence.http.exchange.Upload;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.write.Format;
import dev.thence.io.write.StatementWriter;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.Answers;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.store.Transaction;
import dev.thence.term.validation.TermValidation;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/** What RDF4J's protocol does with statements, inside a client's transaction or outside. */
final class Rdf4jStatements {
    /** In statements to remove, this stands for any term. */
    private static final IRI WILDCARD = Values.iri("http://www.openrdf.org/schema/sesame#wildcard");

    private static final Set<String> KNOWN =
            Set.of("subj", "pred", "obj", "context", "baseURI", "preserveNodeId", "infer", "timeout", "Accept");

    private final Exchange exchange;
    private final StoreContext storeContext;
    private final ThenceConnection connection;
    private final @Nullable Resource subject;
    private final @Nullable IRI predicate;
    private final @Nullable Value object;
    private final Resource[] graphs;

    Rdf4jStatements(Exchange exchange, StoreContext storeContext, ThenceConnection connection) {
        this.exchange = exchange;
        this.storeContext = storeContext;
        this.connection = connection;
        subject = Parameters.as(Resource.class, "subj", exchange.parameters.term("subj"));
        predicate = Parameters.as(IRI.class, "pred", exchange.parameters.term("pred"));
        object = exchange.parameters.term("obj");
        graphs = exchange.parameters.contexts();
    }

    /** Replies with those that match the parameters. */
    void write() throws IOException {
        Format format = exchange.negotiate(Answers.formatsOfStatements(true));
        try (CloseableIteration<? extends Statement> found =
                connection.getStatements(subject, predicate, object, true, graphs)) {
            StatementWriter.write(found, format, connection.prefixes(), exchange.out());
        }
    }

    void removeMatching() {
        // A misspelt parameter must not widen what is removed.
        if (!KNOWN.containsAll(exchange.parameters.names())) {
            throw new HttpException(400, "choose the statements with subj, pred, obj and context");
        }
        connection.removeStatements(subject, predicate, object, graphs);
    }

    void receive(Upload upload) throws IOException {
        try {
            upload.receive(exchange, storeContext.limits().uploadBytes());
        } catch (HttpException e) {
            throw e.status == 415 ? new HttpException(415, "UNSUPPORTED FILE FORMAT: " + e.getMessage()) : e;
        }
    }

    /** If the parameters name graphs, each statement goes to all of those, and not to its own. */
    void add(Upload upload) {
        Transaction transaction = connection.transaction();
        Arrays.stream(graphs)
                .map(TermValidation::fault)
                .filter(Objects::nonNull)
                .forEach(fault -> {
                    throw new HttpException(400, fault);
                });
        parsing(() -> {
            if (graphs.length == 0) {
                upload.load(transaction, options(), base());
                return;
            }
            Map<String, String> prefixes = upload.read(options(), base(), quad -> {
                exchange.budget.check();
                for (Resource graph : graphs) {
                    transaction.add(quad.getSubject(), quad.getPredicate(), quad.getObject(), graph);
                }
            });
            transaction.editNamespaces(known -> prefixes.forEach(known::putIfAbsent));
        });
    }

    /** A statement that names no graph is removed from all. */
    void remove(Upload upload) {
        parsing(() -> upload.read(options(), base(), quad -> {
            exchange.budget.check();
            Resource graph = quad.getContext();
            connection.removeStatements(
                    given(quad.getSubject()),
                    given(quad.getPredicate()),
                    given(quad.getObject()),
                    graph == null ? graphs : new Resource[] {QueryDataset.isUnnamedGraph(graph) ? null : graph});
        }));
    }

    private static <T extends Value> @Nullable T given(T term) {
        return WILDCARD.equals(term) ? null : term;
    }

    private String base() {
        return exchange.parameters.base(storeContext.root() + "/store");
    }

    private ReadOptions options() {
        ReadOptions options = new ReadOptions()
                .encoding(exchange.charset())
                .warnings(exchange::warn)
                .contexts(storeContext.sources(exchange)::context);
        return exchange.parameters.one("preserveNodeId").orElse("").equals("true") ? options.keepLabels() : options;
    }

    private static void parsing(Runnable work) {
        try {
            work.run();
        } catch (InputException e) {
            throw new HttpException(400, "MALFORMED DATA: " + e.getMessage());
        }
    }
}
