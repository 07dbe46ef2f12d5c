package dev.thence.sail;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.io.write.Json;
import dev.thence.sparql.translate.QueryCarrier;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Setting;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** The named queries of a connection's store. They are part of its commits, and so reach its backups and replicas. */
public final class NamedQueries {
    /** Of all the queries together, since a commit that changes one records them all. */
    private static final int MAX_CHARACTERS = 1 << 20;

    private final ThenceConnection connection;

    public NamedQueries(ThenceConnection connection) {
        this.connection = connection;
    }

    /** All of them, by name. */
    public SortedMap<String, NamedQuery> all() {
        return decode(connection.storedSetting(Setting.QUERIES));
    }

    /** Adds a query or replaces it, in the active transaction. That fails to commit if another commits first. */
    public void put(NamedQuery query) {
        edit(connection.transaction(), query.name(), query.text());
    }

    /** Removes a query in the same way, and says whether there was one. */
    public boolean remove(String name) {
        return edit(connection.transaction(), name, null);
    }

    /**
     * Runs a query with some terms for its variables. Triples come as solutions with the names {@code subject}, {@code predicate}
     * and {@code object}, and {@code ASK} has a solution if its answer is yes.
     */
    public CloseableIteration<? extends BindingSet> evaluate(String name, Map<String, ? extends Value> arguments) {
        NamedQuery query = all().get(name);
        if (query == null) {
            throw missing(name);
        }
        Map<String, String> prefixes = connection.prefixes();
        return connection.evaluate(
                new QueryCarrier(query.parse(prefixes)), null, query.bind(arguments, prefixes), true);
    }

    @InternalUseOnly
    public static InputException missing(String name) {
        return new InputException("the store has no query named '" + name + "'");
    }

    /** Sets a query's text or, with null, removes it. It says whether there was one of that name. */
    @InternalUseOnly
    public static boolean edit(Transaction transaction, String name, @Nullable String text) {
        SortedMap<String, NamedQuery> queries = decode(transaction.valueOf(Setting.QUERIES));
        boolean existed = queries.remove(name) != null;
        if (text != null) {
            NamedQuery query = new NamedQuery(name, text);
            query.parameters(transaction.namespaces());
            queries.put(name, query);
        }
        String encoded = queries.isEmpty() ? "" : encode(queries);
        if (encoded.length() > MAX_CHARACTERS) {
            throw new InputException("a store's named queries may have a million characters between them");
        }
        transaction.observeEverything();
        transaction.setting(Setting.QUERIES, encoded);
        return existed;
    }

    /** Reads the value of the setting that holds them. */
    @InternalUseOnly
    public static SortedMap<String, NamedQuery> decode(String setting) {
        SortedMap<String, NamedQuery> queries = new TreeMap<>();
        try (JsonParser in = new JsonFactory().createParser(setting)) {
            in.nextToken();
            for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                queries.put(name, new NamedQuery(name, in.nextTextValue()));
            }
        } catch (IOException e) {
            throw new StoreException("the store's named queries cannot be read: " + e.getMessage(), e);
        }
        return queries;
    }

    /** A JSON object of the queries' texts. */
    @InternalUseOnly
    public static String encode(Map<String, NamedQuery> queries) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (JsonGenerator json = Json.generator(out)) {
            json.writeStartObject();
            for (NamedQuery query : queries.values()) {
                json.writeStringField(query.name(), query.text());
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new InputException("a query's text is not Unicode: " + e.getMessage(), e);
        }
        return out.toString(UTF_8);
    }
}
