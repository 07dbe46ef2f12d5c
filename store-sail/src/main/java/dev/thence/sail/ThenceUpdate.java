package dev.thence.sail;

import dev.thence.InputException;
import dev.thence.sparql.algebra.UpdateOperation;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.UpdateParser;
import dev.thence.sparql.update.Updater;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.common.exception.RDF4JException;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.query.QueryLanguage;
import org.eclipse.rdf4j.query.UpdateExecutionException;
import org.eclipse.rdf4j.query.parser.ParsedUpdate;
import org.eclipse.rdf4j.query.parser.QueryParserUtil;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailUpdate;
import org.eclipse.rdf4j.repository.util.RDFLoader;
import org.eclipse.rdf4j.rio.UnsupportedRDFormatException;
import org.eclipse.rdf4j.rio.helpers.StatementCollector;
import org.eclipse.rdf4j.sail.SailException;
import org.jspecify.annotations.Nullable;

/** An update of a {@link ThenceRepository}. Outside a transaction, all its operations make one. */
final class ThenceUpdate extends SailUpdate {
    private final SailRepositoryConnection connection;
    private final String text;
    private final @Nullable String base;
    private final List<UpdateOperation> operations;

    ThenceUpdate(SailRepositoryConnection connection, String text, @Nullable String base, Prefixes prefixes) {
        super(new ParsedUpdate(text), connection);
        this.connection = connection;
        this.text = text;
        this.base = base;
        this.operations = UpdateParser.parse(text, base, prefixes);
    }

    @Override
    public ParsedUpdate getParsedUpdate() {
        return QueryParserUtil.parseUpdate(QueryLanguage.SPARQL, text, base);
    }

    @Override
    public void execute() {
        ThenceConnection thence = (ThenceConnection) connection.getSailConnection();
        Budget outer = thence.budget();
        Budget budget = getMaxExecutionTime() > 0 ? new Budget(Duration.ofSeconds(getMaxExecutionTime())) : outer;
        boolean own = !connection.isActive();
        if (own) {
            connection.begin();
        }
        try {
            thence.setBudget(budget);
            Updater updater = new Updater(thence, budget, getBindings(), getIncludeInferred(), this::load);
            for (UpdateOperation operation : operations) {
                try {
                    updater.run(operation, getMergedDataset(Updater.datasetOf(operation)));
                } catch (RDF4JException | InputException e) {
                    throw new UpdateExecutionException(e.getMessage(), e);
                }
            }
            if (own) {
                connection.commit();
            }
        } finally {
            thence.setBudget(outer);
            if (own && connection.isActive()) {
                connection.rollback();
            }
        }
    }

    /**
     * Reads with RDF4J's parsers, so that the connection's parser settings apply and its listeners hear of each
     * statement.
     */
    private void load(UpdateOperation.Load load) {
        List<Statement> read = new ArrayList<>();
        Resource[] graph = load.graph() == null ? new Resource[0] : new Resource[] {load.graph()};
        try {
            URL source = URI.create(load.source().stringValue()).toURL();
            if (!load.silent()) {
                connection.add(source, source.toString(), null, graph);
                return;
            }
            // A silent failure must leave no trace, and a transaction cannot take back part of its writes.
            new RDFLoader(connection.getParserConfig(), connection.getValueFactory())
                    .load(source, source.toString(), null, new StatementCollector(read));
        } catch (IOException | RDF4JException | UnsupportedRDFormatException | IllegalArgumentException e) {
            if (!load.silent()) {
                throw new SailException("cannot load <" + load.source() + ">: " + e.getMessage(), e);
            }
            return;
        }
        connection.add(read, graph);
    }
}
