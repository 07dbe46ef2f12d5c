package dev.thence.sail;

import dev.thence.InputException;
import dev.thence.io.csv.CsvTable;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.limit.Cancellation;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.parse.UpdateParser;
import dev.thence.sparql.translate.QueryCarrier;
import dev.thence.sparql.update.Updater;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV or TSV file, as the solutions that the {@code WHERE} of a query or an update starts from. */
public final class CsvRows implements AutoCloseable {
    private final CsvTable table;

    /**
     * Reads and checks a file, whose first line names the variables. A null encoding is UTF-8. The rows wait in a temporary file
     * until this is closed.
     */
    public CsvRows(Path file, @Nullable Charset encoding) {
        table = new CsvTable(Input.of(file), encoding, new ReadOptions().temporaries.get(), Cancellation.NEVER);
    }

    /** Runs a query. Its solutions are as {@link NamedQueries#evaluate} gives them. */
    public CloseableIteration<? extends BindingSet> query(ThenceConnection connection, String sparql) {
        Query query = QueryParser.parse(sparql, null, Prefixes.usable(connection.prefixes()), null, table);
        return connection.evaluate(new QueryCarrier(query), null, EmptyBindingSet.getInstance(), true);
    }

    /** Runs an update, in the connection's active transaction. */
    public void update(ThenceConnection connection, String sparql) {
        Updater updater = new Updater(connection, Budget.unlimited(), EmptyBindingSet.getInstance(), true, load -> {
            throw new InputException("LOAD cannot be in an update that has rows");
        });
        UpdateParser.parse(sparql, null, Prefixes.usable(connection.prefixes()), null, table)
                .forEach(operation -> updater.run(operation, Updater.datasetOf(operation)));
    }

    @Override
    public void close() {
        table.close();
    }
}
