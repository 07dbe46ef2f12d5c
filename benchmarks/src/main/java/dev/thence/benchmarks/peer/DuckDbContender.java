package dev.thence.benchmarks.peer;

import dev.thence.Regime;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/**
 * DuckDB, with the readings in one typed table. It needs no join where a triple store needs several, so it shows the limit of
 * what the machine can do. A query has its twin in SQL in a comment that starts with {@code #sql}.
 */
final class DuckDbContender implements Contender {
    private static final String TWIN = "#sql ";

    private static final String LOAD = """
            CREATE TABLE reading AS
            SELECT CAST(regexp_extract(s, '(\\d+)>', 1) AS BIGINT) AS id,
              CAST(regexp_extract(max(o) FILTER (p LIKE '%/sensor>'), '(\\d+)>', 1) AS INTEGER) AS sensor,
              make_timestamp(epoch_us(CAST(split_part(max(o) FILTER (p LIKE '%/time>'), '"', 2) AS TIMESTAMPTZ))) AS time,
              CAST(split_part(max(o) FILTER (p LIKE '%/temperature>'), '"', 2) AS DECIMAL(12, 6)) AS temperature,
              CAST(split_part(max(o) FILTER (p LIKE '%/pressure>'), '"', 2) AS DOUBLE) AS pressure,
              CAST(split_part(max(o) FILTER (p LIKE '%/energy>'), '"', 2) AS BIGINT) AS energy
            FROM read_csv(?, delim = ' ', quote = '', header = false, names = ['s', 'p', 'o', 'dot'], all_varchar = true)
            GROUP BY s ORDER BY id
            """;

    private final Connection database;

    DuckDbContender(Path folder) {
        try {
            database = DriverManager.getConnection("jdbc:duckdb:" + folder.resolve("data.duckdb"));
        } catch (SQLException e) {
            throw refusal(e);
        }
    }

    private static UncheckedIOException refusal(SQLException cause) {
        return new UncheckedIOException(new IOException(cause));
    }

    @Override
    public void load(List<Path> files) {
        try (java.sql.Statement settings = database.createStatement()) {
            settings.execute("SET autoinstall_known_extensions = false");
        } catch (SQLException e) {
            throw refusal(e);
        }
        try (PreparedStatement load = database.prepareStatement(LOAD)) {
            load.setString(1, files.get(0).toString());
            load.execute();
        } catch (SQLException e) {
            throw refusal(e);
        }
    }

    @Override
    public void query(String text, Regime regime, Consumer<@Nullable String> terms) {
        int twin = text.indexOf(TWIN);
        try (java.sql.Statement query = database.createStatement();
                ResultSet rows = query.executeQuery(twin < 0 ? "SELECT 0" : text.substring(twin + TWIN.length()))) {
            int columns = rows.getMetaData().getColumnCount();
            while (rows.next()) {
                for (int column = 1; column <= columns; column++) {
                    terms.accept(rows.getString(column));
                }
                terms.accept(null);
            }
        } catch (SQLException e) {
            throw refusal(e);
        }
    }

    @Override
    public void change(List<Statement> removed, List<Statement> added) {
        throw new UnsupportedOperationException("DuckDB is measured for queries only");
    }

    @Override
    public void drop(IRI graph) {
        change(List.of(), List.of());
    }

    @Override
    public void close() {
        try {
            database.close();
        } catch (SQLException e) {
            throw refusal(e);
        }
    }
}
