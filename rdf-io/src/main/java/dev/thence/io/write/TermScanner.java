package dev.thence.io.write;

import dev.thence.term.Rdf12;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;

/**
 * Reads back a line of terms that {@link TermFormatter#full} has written, with a space before each. It checks no IRI or
 * language tag, and throws {@link IllegalArgumentException} or {@link IndexOutOfBoundsException} where it finds no term.
 */
public final class TermScanner {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private final String line;
    private int at;

    public TermScanner(String line) {
        this.line = line;
    }

    /** Whether some text is next. */
    public boolean isAt(String text) {
        return line.startsWith(text, at);
    }

    /** Reads a word, and the space before it if there is one. */
    public String word() {
        at += isAt(" ") ? 1 : 0;
        return upTo(' ');
    }

    /** Reads a space and the term after it. */
    public Value term() {
        if (isAt(" <<(")) {
            return tripleTerm();
        }
        at += 2;
        return switch (line.charAt(at - 1)) {
            case '<' -> VALUES.createIRI(enclosed('>'));
            case '_' -> TermFormatter.unlabelled(VALUES.createBNode(upTo(' ').substring(1)));
            case '"' -> literal(enclosed('"'));
            default -> throw new IllegalArgumentException("not a term");
        };
    }

    private Value tripleTerm() {
        at += " <<(".length();
        Value term = Rdf12.triple(term(), term(), term());
        if (term == null || !isAt(" )>>")) {
            throw new IllegalArgumentException("not a triple term");
        }
        at += " )>>".length();
        return term;
    }

    private Literal literal(String label) {
        if (isAt("^^<")) {
            at += 3;
            return VALUES.createLiteral(label, VALUES.createIRI(enclosed('>')));
        }
        return isAt("@") ? VALUES.createLiteral(label, upTo(' ').substring(1)) : VALUES.createLiteral(label);
    }

    private String enclosed(char closing) {
        String text = upTo(closing);
        at++;
        return text;
    }

    /** Reads up to a character that is not escaped, and undoes the escapes. */
    private String upTo(char end) {
        int from = at;
        while (line.charAt(at) != end) {
            at += line.charAt(at) == '\\' ? 2 : 1;
        }
        return NTriplesUtil.unescapeString(line.substring(from, at));
    }
}
