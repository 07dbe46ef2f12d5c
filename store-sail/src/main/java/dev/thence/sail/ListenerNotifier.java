package dev.thence.sail;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Tells a connection's listeners of the writes that change something. Reads within an update do not see its own writes,
 * so those are remembered here until it ends.
 */
final class ListenerNotifier {
    private final Consumer<Statement> onAdded;
    private final Consumer<Statement> onRemoved;

    /** During an update: the statements that it has written so far, and whether it added them. */
    private @Nullable Map<Statement, Boolean> written;

    ListenerNotifier(Consumer<Statement> onAdded, Consumer<Statement> onRemoved) {
        this.onAdded = onAdded;
        this.onRemoved = onRemoved;
    }

    void beginUpdate() {
        written = new HashMap<>();
    }

    void endUpdate() {
        written = null;
    }

    /** @param held whether a read found the statement just before it was added */
    void added(Statement statement, boolean held) {
        Boolean earlier = written == null ? null : written.put(statement, true);
        if (earlier == null ? !held : !earlier) {
            onAdded.accept(statement);
        }
    }

    void removed(Statement statement) {
        onRemoved.accept(statement);
        // Within an update an addition wins, whichever came first.
        if (written != null && Boolean.TRUE.equals(written.putIfAbsent(statement, false))) {
            onAdded.accept(statement);
        }
    }
}
