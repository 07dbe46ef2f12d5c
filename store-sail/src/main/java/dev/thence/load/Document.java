package dev.thence.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** One document being read: where its quads go, and what happens to a statement that is invalid. */
final class Document {
    final String name;
    final String base;
    final ReadOptions options;
    final RdfReader reader;

    Document(String name, String base, ReadOptions options, RdfReader reader) {
        this.name = name;
        this.base = base;
        this.options = options;
        this.reader = reader;
    }

    InputException error(long line, String cause) {
        return new InputException(name + (line > 0 ? ", line " + line : "") + ": " + cause);
    }

    /** Why a statement may not name this graph, or null. */
    @Nullable
    String graphFault(@Nullable Value graph) {
        return options.oneGraph && graph != null && !graph.equals(options.graph)
                ? "this statement is in the graph " + graph + ", but the data is to go into one other graph"
                : null;
    }

    /** Skips a statement if that was asked for, and otherwise fails. */
    void reject(long line, String cause, byte[] text) {
        if (options.skipped == null) {
            throw error(line, cause);
        }
        options.skipped.accept(
                ("# " + String.valueOf(error(line, cause).getMessage()).replaceAll("\\R", " ") + "\n").getBytes(UTF_8));
        options.skipped.accept(text);
        options.skipped.accept(new byte[] {'\n'});
        reader.countSkipped();
    }
}
