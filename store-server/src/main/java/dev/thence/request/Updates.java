package dev.thence.request;

import dev.thence.InputException;
import dev.thence.journal.Folder;
import dev.thence.load.Input;
import dev.thence.load.Loader;
import dev.thence.load.ReadOptions;
import dev.thence.query.Budget;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.Create;
import org.eclipse.rdf4j.query.algebra.InsertData;
import org.eclipse.rdf4j.query.algebra.Load;
import org.eclipse.rdf4j.query.algebra.UpdateExpr;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.eclipse.rdf4j.query.parser.ParsedUpdate;
import org.eclipse.rdf4j.query.parser.sparql.SPARQLUpdateDataBlockParser;
import org.eclipse.rdf4j.repository.sail.helpers.RDFSailInserter;
import org.eclipse.rdf4j.repository.sail.helpers.SailUpdateExecutor;
import org.eclipse.rdf4j.rio.ParserConfig;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.eclipse.rdf4j.sail.SailException;
import org.eclipse.rdf4j.sail.UpdateContext;
import org.jspecify.annotations.Nullable;

/** Runs a SPARQL update request as one serializable transaction. */
public final class Updates extends SailUpdateExecutor {
    private final ThenceSail sail;
    private final ThenceConnection connection;
    private final Remote remote;
    private final Budget budget;
    private final long mostLoadBytes;

    public Updates(ThenceSail sail, ThenceConnection connection, Remote remote, Budget budget, long mostLoadBytes) {
        super(connection, sail.getValueFactory(), new ParserConfig());
        this.sail = sail;
        this.connection = connection;
        this.remote = remote;
        this.budget = budget;
        this.mostLoadBytes = mostLoadBytes;
    }

    /** A dataset, if given, stands for USING clauses in every operation. */
    public Transaction.Outcome run(ParsedUpdate update, @Nullable Dataset using) throws IOException {
        connection.setBudget(budget);
        connection.beginExclusive();
        try {
            for (UpdateExpr operation : update.getUpdateExprs()) {
                budget.check();
                Dataset own = update.getDatasetMapping().get(operation);
                if (own != null && using != null) {
                    throw new InputException(
                            "an update with USING or WITH cannot also have using-graph-uri or using-named-graph-uri");
                }
                checkGraphs(operation);
                executeUpdate(
                        operation,
                        using != null ? using : own != null ? own : new SimpleDataset(),
                        EmptyBindingSet.getInstance(),
                        true,
                        0);
            }
            connection.prepare();
            budget.check();
            connection.commit();
            return connection.lastOutcome();
        } finally {
            if (connection.isActive()) {
                connection.rollback();
            }
        }
    }

    private void checkGraphs(UpdateExpr operation) {
        if (operation instanceof Create create
                && !create.isSilent()
                && create.getGraph().getValue() instanceof Resource graph
                && connection.hasStatement(null, null, null, false, graph)) {
            throw new InputException("the graph <" + graph + "> exists already");
        }
    }

    @Override
    protected void executeCreate(Create create, UpdateContext context) {
        // A graph exists exactly while it holds a triple, so there is nothing to create.
    }

    /** An update's prefixes are its own. RDF4J would store them, and its built-in ones too. */
    @Override
    protected void executeInsertData(InsertData insert, UpdateContext context, int seconds) {
        SPARQLUpdateDataBlockParser parser = new SPARQLUpdateDataBlockParser(sail.getValueFactory());
        parser.setLineNumberOffset(insert.getLineNumberOffset());
        parser.getParserConfig()
                .addNonFatalError(BasicParserSettings.VERIFY_DATATYPE_VALUES)
                .addNonFatalError(BasicParserSettings.FAIL_ON_UNKNOWN_DATATYPES);
        parser.setRDFHandler(new RDFSailInserter(connection, sail.getValueFactory(), context) {
            @Override
            protected void addNamespace(String prefix, String name) {}
        });
        try {
            parser.parse(new StringReader(insert.getDataBlock()), "");
        } catch (RDFParseException | RDFHandlerException | IOException e) {
            throw new SailException(e);
        }
    }

    @Override
    protected void executeLoad(Load load, UpdateContext context) {
        String address = load.getSource().getValue().stringValue();
        Path file = sail.store().newTemporary();
        try {
            List<Input> input =
                    List.of(new Input(address, address, Input.of(file).opener()));
            ReadOptions options = new ReadOptions().contexts(url -> remote.context(url, budget));
            if (load.getGraph() != null) {
                options.onlyGraph((IRI) load.getGraph().getValue());
            }
            try {
                remote.download(address, file, mostLoadBytes, budget).ifPresent(options::syntax);
                // A silent failure must leave no trace, and a transaction cannot take back part of its writes.
                if (load.isSilent()) {
                    Loader.read(input, options, statement -> {});
                }
            } catch (InputException | Remote.FailedException e) {
                if (load.isSilent()) {
                    return;
                }
                throw e;
            }
            Loader.load(connection.transaction(), input, options);
        } finally {
            Folder.discard(file);
        }
    }
}
