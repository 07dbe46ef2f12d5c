package dev.thence.job;

import static java.util.Objects.requireNonNull;

import dev.thence.sail.NamedQueries;
import dev.thence.sail.NamedQuery;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Lists the store's named queries, or prints, sets or removes one.
 *
 * @param name empty to list them
 * @param text the query to keep, or empty
 */
public record NamedQueriesJob(String name, String text, boolean remove) implements Job {
    @Override
    public Effect effect() {
        return remove || !text.isEmpty() ? Effect.WRITES : Effect.READS;
    }

    @Override
    public List<String> texts() {
        return List.of(text);
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        if (effect() == Effect.WRITES) {
            session.write(transaction -> {
                if (!NamedQueries.edit(transaction, name, remove ? null : text) && remove) {
                    throw NamedQueries.missing(name);
                }
            });
            return true;
        }
        try (Snapshot snapshot = session.store().snapshot()) {
            Map<String, NamedQuery> queries = NamedQueries.decode(Setting.QUERIES.in(snapshot.summary()));
            if (!name.isEmpty() && !queries.containsKey(name)) {
                throw NamedQueries.missing(name);
            }
            for (String line : name.isEmpty()
                    ? queries.keySet()
                    : List.of(requireNonNull(queries.get(name)).text().stripTrailing())) {
                session.print(line);
            }
        }
        return true;
    }
}
