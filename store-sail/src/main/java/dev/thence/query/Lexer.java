package dev.thence.query;

import java.util.ArrayDeque;
import java.util.Set;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderTokenManager;
import org.eclipse.rdf4j.query.parser.sparql.ast.Token;
import org.eclipse.rdf4j.query.parser.sparql.ast.UnicodeEscapeStream;

/** RDF4J's tokens, with two forms that its grammar lacks put in ways that it has. */
final class Lexer extends SyntaxTreeBuilderTokenManager {
    private static final Set<Integer> AFTER_HAVING = Set.of(ORDER, LIMIT, OFFSET, VALUES, BINDINGS, RBRACE, EOF);

    private final ArrayDeque<Token> ready = new ArrayDeque<>();
    /** The depth of brackets at which each open HAVING clause began. */
    private final ArrayDeque<Integer> clauses = new ArrayDeque<>();

    private int previous = EOF;
    private int depth;

    Lexer(String text) {
        super(new UnicodeEscapeStream(text, 1));
    }

    /** How deeply brackets of any kind nest after the last token. */
    int depth() {
        return depth;
    }

    @Override
    public Token getNextToken() {
        if (ready.isEmpty()) {
            read(super.getNextToken());
        }
        return ready.remove();
    }

    private void read(Token token) {
        boolean afterCondition = !clauses.isEmpty()
                && clauses.element() == depth
                && (previous == RPAREN || previous == RBRACE || previous == NIL);
        if (afterCondition && AFTER_HAVING.contains(token.kind)) {
            insert(token, RPAREN, ")");
            clauses.pop();
        } else if (afterCondition) {
            // HAVING (a) (b) becomes HAVING ((a) && (b)).
            insert(token, AND, "&&");
        }
        if (previous == COALESCE && token.kind == NIL) {
            // COALESCE() is an error, as is COALESCE(1/0).
            insert(token, LPAREN, "(");
            insert(token, INTEGER, "1");
            insert(token, SLASH, "/");
            insert(token, INTEGER, "0");
            insert(token, RPAREN, ")");
        } else {
            ready.add(token);
        }
        if (token.kind == HAVING) {
            insert(token, LPAREN, "(");
            clauses.push(depth);
        }
        previous = token.kind;
        depth += switch (token.kind) {
            case LPAREN, LBRACE, LBRACK -> 1;
            case RPAREN, RBRACE, RBRACK -> -1;
            default -> 0;
        };
    }

    private void insert(Token beside, int kind, String image) {
        Token token = new Token(kind, image);
        token.beginLine = beside.beginLine;
        token.beginColumn = beside.beginColumn;
        token.endLine = beside.endLine;
        token.endColumn = beside.endColumn;
        ready.add(token);
    }
}
