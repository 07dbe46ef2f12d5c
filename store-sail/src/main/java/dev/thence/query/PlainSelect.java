package dev.thence.query;

import com.google.common.primitives.Longs;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.ProjectionElem;
import org.eclipse.rdf4j.query.algebra.ProjectionElemList;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;

/**
 * Parses the commonest kind of query in one pass: a SELECT of variables over one basic graph pattern. For a selective
 * query, the full grammar and its tree walks cost several times as much as the answer.
 *
 * <pre>
 * (PREFIX name: iri)* SELECT DISTINCT? (var+ | *) WHERE? { triples, with . ; and , } (LIMIT n)?
 * </pre>
 *
 * It takes only ASCII names, absolute IRIs of a simple shape and strings with no escapes. At anything else, errors
 * included, it gives up and leaves the text to the full parser.
 */
final class PlainSelect {
    private static final char END = 0;
    /** Joins nest as deeply as a pattern is long, and other code walks them by recursion. */
    private static final int MOST_PATTERNS = 64;

    private final String text;
    private final Map<String, String> given;
    private final Map<String, String> declared = new HashMap<>();
    private final Set<String> variables = new LinkedHashSet<>();
    private int at;

    private PlainSelect(String text, Map<String, String> given) {
        this.text = text;
        this.given = given;
    }

    /** The algebra, or null if the query is not of this kind. The given prefixes need no declaration. */
    static @Nullable TupleExpr parse(String text, Map<String, String> given) {
        // An escape may stand anywhere, even for the line break that ends a comment.
        return text.indexOf('\\') >= 0 ? null : new PlainSelect(text, given).query();
    }

    private @Nullable TupleExpr query() {
        while (keyword("PREFIX")) {
            String prefix = prefix();
            String namespace = prefix == null ? null : iri();
            if (namespace == null) {
                return null;
            }
            declared.put(prefix, namespace);
        }
        if (!keyword("SELECT")) {
            return null;
        }
        boolean distinct = keyword("DISTINCT");
        Set<String> selected = variables;
        if (!take('*')) {
            selected = new LinkedHashSet<>();
            while (peek() == '?') {
                String name = variable();
                if (name == null || !selected.add(name)) {
                    return null;
                }
            }
        }
        keyword("WHERE");
        TupleExpr pattern = take('{') ? triples() : null;
        if (pattern == null || selected.isEmpty()) {
            return null;
        }
        ProjectionElemList columns = new ProjectionElemList();
        selected.forEach(name -> columns.addElement(new ProjectionElem(name)));
        TupleExpr query = new Projection(pattern, columns, false);
        return limited(distinct ? new Distinct(query) : query);
    }

    private @Nullable TupleExpr limited(TupleExpr query) {
        TupleExpr result = query;
        if (keyword("LIMIT")) {
            peek();
            String digits = word();
            Long limit = Longs.tryParse(digits);
            if (limit == null) {
                return null;
            }
            result = new Slice(query, -1, limit);
        }
        peek();
        return at == text.length() ? result : null;
    }

    /** Reads up to the closing brace, and that too. */
    private @Nullable TupleExpr triples() {
        TupleExpr joined = null;
        Var subject = term();
        Var predicate = verb();
        for (int count = 0; count < MOST_PATTERNS; count++) {
            Var object = term();
            if (subject == null || predicate == null || object == null) {
                return null;
            }
            TupleExpr pattern = new StatementPattern(subject.clone(), predicate.clone(), object);
            joined = joined == null ? pattern : new Join(joined, pattern);
            if (take(';')) {
                predicate = verb();
            } else if (!take(',')) {
                boolean more = take('.');
                if (take('}')) {
                    return joined;
                }
                subject = more ? term() : null;
                predicate = verb();
            }
        }
        return null;
    }

    private @Nullable Var verb() {
        if (peek() == 'a' && isSpace(charAt(at + 1))) {
            at++;
            return constant(RDF.TYPE);
        }
        return peek() == '"' ? null : term();
    }

    private @Nullable Var term() {
        char first = peek();
        if (first == '?') {
            String name = variable();
            if (name != null) {
                variables.add(name);
            }
            return name == null ? null : new Var(name);
        }
        if (first == '"') {
            return string();
        }
        String iri = first == '<' ? iri() : prefixedName();
        return iri == null ? null : constant(SimpleValueFactory.getInstance().createIRI(iri));
    }

    private static Var constant(Value term) {
        return new Var("_const", term, true, true);
    }

    private @Nullable Var string() {
        int start = ++at;
        while (charAt(at) != '"') {
            if (charAt(at) < ' ' || Character.isSurrogate(charAt(at))) {
                return null;
            }
            at++;
        }
        String label = text.substring(start, at++);
        return charAt(at) == '"'
                ? null
                : constant(SimpleValueFactory.getInstance().createLiteral(label));
    }

    private @Nullable String variable() {
        at++;
        String name = word();
        return name.isEmpty() || !endsName() ? null : name;
    }

    private @Nullable String prefixedName() {
        String prefix = prefix();
        String namespace = prefix == null ? null : declared.get(prefix);
        if (prefix != null && namespace == null) {
            namespace = given.get(prefix);
            namespace = namespace != null && isPlain(namespace) ? namespace : null;
        }
        String local = word();
        return namespace == null || !endsName() ? null : namespace + local;
    }

    /** Reads a prefix and its colon. */
    private @Nullable String prefix() {
        String name = isLetter(peek()) ? word() : "";
        return charAt(at++) == ':' ? name : null;
    }

    /** Whether what comes next cannot be more of a name. A dot inside a prefixed name is part of it. */
    private boolean endsName() {
        char next = charAt(charAt(at) == '.' ? at + 1 : at);
        return isSpace(next) || next == '}' || next == '{' || next == ';' || next == ',';
    }

    private @Nullable String iri() {
        int end = peek() == '<' ? text.indexOf('>', at) : -1;
        String iri = end < 0 ? "" : text.substring(at + 1, end);
        at = Math.max(at, end + 1);
        return isPlain(iri) ? iri : null;
    }

    /** Whether an IRI is absolute, and so simple that resolving it could neither change it nor fail. */
    private static boolean isPlain(String iri) {
        int colon = iri.indexOf(':');
        if (colon < 1 || colon + 1 == iri.length() || iri.indexOf('#') != iri.lastIndexOf('#')) {
            return false;
        }
        boolean host = iri.startsWith("//", colon + 1);
        if (host ? iri.length() == colon + 3 || !isLetter(iri.charAt(colon + 3)) : !isLetter(iri.charAt(colon + 1))) {
            return false;
        }
        for (int i = 0; i < iri.length(); i++) {
            char c = iri.charAt(i);
            boolean mark = c == '.' || c == '/' || c == '#' || c == '-' || (c == ':' && !host);
            if (!(i < colon ? isLetter(c) : i == colon || mark || isWord(c))) {
                return false;
            }
        }
        return true;
    }

    private boolean keyword(String keyword) {
        peek();
        int end = at + keyword.length();
        for (int i = at; i < end; i++) {
            if ((charAt(i) & ~0x20) != keyword.charAt(i - at)) {
                return false;
            }
        }
        boolean whole = isSpace(charAt(end)) || charAt(end) == '{';
        at = whole ? end : at;
        return whole;
    }

    private String word() {
        int start = Math.min(at, text.length());
        while (isWord(charAt(at))) {
            at++;
        }
        return text.substring(start, Math.min(at, text.length()));
    }

    private boolean take(char wanted) {
        boolean found = peek() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    /** Passes white space and comments, and gives the character after them. */
    private char peek() {
        for (boolean comment = false; at < text.length(); at++) {
            char c = text.charAt(at);
            comment = c == '#' || (comment && c != '\n' && c != '\r');
            if (!comment && !isSpace(c)) {
                return c;
            }
        }
        return END;
    }

    private char charAt(int index) {
        return index < text.length() ? text.charAt(index) : END;
    }

    private static boolean isSpace(char c) {
        return c == ' ' || c == '\n' || c == '\t' || c == '\r';
    }

    private static boolean isLetter(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    private static boolean isWord(char c) {
        return isLetter(c) || (c >= '0' && c <= '9') || c == '_';
    }
}
