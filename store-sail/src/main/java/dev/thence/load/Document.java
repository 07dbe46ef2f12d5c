package dev.thence.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import java.security.SecureRandom;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** One document being read: where its quads go, and what happens to a statement that is invalid. */
final class Document {
    private static final Pattern ESCAPED_PAIR =
            Pattern.compile("(?i)(?<!\\\\)\\\\u(0000)?d[89ab]..\\\\u(0000)?d[c-f]..");

    private static final SecureRandom SCOPES = new SecureRandom();

    final String name;
    final String base;
    final ReadOptions options;
    final RdfReader reader;

    /** Starts every blank node's label, since labels mean nothing outside their document. */
    final String scope =
            "b" + HexFormat.of().toHexDigits(SCOPES.nextLong()) + HexFormat.of().toHexDigits((short) SCOPES.nextInt());

    private long anonymous;
    private final Set<String> tolerated = new HashSet<>();

    Document(String name, String base, ReadOptions options, RdfReader reader) {
        this.name = name;
        this.base = base;
        this.options = options;
        this.reader = reader;
    }

    /** After the scope comes 'x' and the node's label, or 'n' and a number for a node that was written with none. */
    BNode blankNode(@Nullable String label) {
        return SimpleValueFactory.getInstance().createBNode(scope + (label == null ? "n" + anonymous++ : "x" + label));
    }

    static Optional<String> writtenLabel(BNode node) {
        return node.getID().matches("b[0-9a-f]{20}x.+")
                ? Optional.of(node.getID().substring(22))
                : Optional.empty();
    }

    InputException error(long line, String cause) {
        return new InputException(name + (line > 0 ? ", line " + line : "") + ": " + cause);
    }

    /** Warns of something that the syntax forbids but whose meaning is plain, the first time that its kind is met. */
    void tolerate(long line, String kind, String detail) {
        if (tolerated.add(kind)) {
            options.warnings.accept(name + ", line " + line + ": " + detail);
        }
    }

    /** Takes text with its escapes still in it, and gives it back. */
    String noteEscapes(long line, String text) {
        if (text.indexOf('\\') >= 0 && ESCAPED_PAIR.matcher(text).find()) {
            tolerate(
                    line,
                    "pair",
                    "a character is written as an escaped surrogate pair, which this syntax forbids. It is read as that character");
        }
        return text;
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
