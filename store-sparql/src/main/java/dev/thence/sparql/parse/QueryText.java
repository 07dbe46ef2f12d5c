package dev.thence.sparql.parse;

/** Edits the text of a query that is known to parse. It keeps the layout and the comments. */
public final class QueryText {
    private QueryText() {}

    /** A query without the declarations of its prefixes, from the keyword of its form to its last token. */
    public static String body(String query) {
        return withPatterns(query, "", "");
    }

    /**
     * The {@linkplain #body body} of a {@code CONSTRUCT} query, with patterns put at the start of its groups.
     *
     * @param outermost for the group after {@code WHERE}
     * @param nested for each group within that, apart from those of {@code EXISTS}
     */
    public static String withPatterns(String query, String outermost, String nested) {
        Lexer in = new Lexer(query);
        while (!in.is("CONSTRUCT") && !in.is("SELECT")) {
            in.next();
        }
        StringBuilder out = new StringBuilder();
        int copied = in.start;
        int groups = 0;
        int depth = 0;
        int existsDepth = Integer.MAX_VALUE;
        boolean data = false;
        while (in.kind != Lexer.Kind.END) {
            data |= in.is("VALUES");
            existsDepth = in.is("EXISTS") ? Math.min(existsDepth, depth) : existsDepth;
            if (in.accept("{")) {
                groups += depth++ == 0 ? 1 : 0;
                if (groups == 2 && !data && depth <= existsDepth && !in.is("SELECT")) {
                    out.append(in.textSince(copied)).append(depth == 1 ? outermost : nested);
                    copied = in.previousEnd;
                }
                data = false;
            } else if (in.accept("}")) {
                existsDepth = --depth == existsDepth ? Integer.MAX_VALUE : existsDepth;
            } else {
                in.next();
            }
        }
        return out.append(in.textSince(copied)).toString();
    }
}
