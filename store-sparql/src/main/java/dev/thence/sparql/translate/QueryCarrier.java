package dev.thence.sparql.translate;

import dev.thence.sparql.algebra.Query;
import java.util.LinkedHashSet;
import java.util.Set;
import org.eclipse.rdf4j.query.QueryLanguage;
import org.eclipse.rdf4j.query.algebra.QueryModelVisitor;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.parser.ParsedBooleanQuery;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.query.parser.ParsedTupleQuery;
import org.eclipse.rdf4j.query.parser.QueryParserUtil;
import org.jspecify.annotations.Nullable;

/**
 * Carries a query through RDF4J's interfaces, which know only their own algebra. That algebra is made only if something
 * looks inside this node, and counts only if something then changes it.
 */
public final class QueryCarrier extends QueryRoot {
    private static final long serialVersionUID = 1;

    private final transient Query query;
    private final String text;
    private final @Nullable String base;
    private @Nullable TupleExpr original;

    /** For a query that goes straight to the Sail, so that nothing looks inside. */
    public QueryCarrier(Query query) {
        this(query, "", null);
    }

    public QueryCarrier(Query query, String text, @Nullable String base) {
        this.query = query;
        this.text = text;
        this.base = base;
    }

    /** The query that any expression stands for. */
    public static Query queryOf(TupleExpr expr) {
        if (expr instanceof QueryCarrier root) {
            return root.isUnchanged() ? root.query : Translator.translate(root.getArg(), root.query.dataset());
        }
        return Translator.translate(expr, null);
    }

    /** The query as RDF4J's repositories hold one. */
    public ParsedQuery parsed() {
        ParsedQuery parsed = switch (query.form()) {
            case SELECT -> new ParsedTupleQuery(text, this);
            case ASK -> new ParsedBooleanQuery(text, this);
            case CONSTRUCT, DESCRIBE -> new ParsedGraphQuery(text, this, query.prefixes());
        };
        parsed.setDataset(query.dataset());
        return parsed;
    }

    private boolean isUnchanged() {
        return arg == null || arg.equals(original);
    }

    @Override
    public TupleExpr getArg() {
        if (arg == null) {
            TupleExpr parsed =
                    QueryParserUtil.parseQuery(QueryLanguage.SPARQL, text, base).getTupleExpr();
            setArg(parsed instanceof QueryRoot root ? root.getArg() : parsed);
            original = arg.clone();
        }
        return arg;
    }

    @Override
    public Set<String> getBindingNames() {
        return isUnchanged() ? new LinkedHashSet<>(query.names()) : arg.getBindingNames();
    }

    @Override
    public <X extends Exception> void visitChildren(QueryModelVisitor<X> visitor) throws X {
        getArg().visit(visitor);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof QueryRoot root && getArg().equals(root.getArg());
    }

    @Override
    public int hashCode() {
        return getArg().hashCode();
    }

    @Override
    public QueryCarrier clone() {
        QueryCarrier copy = new QueryCarrier(query, text, base);
        if (arg != null) {
            copy.setArg(arg.clone());
            copy.original = original;
        }
        return copy;
    }
}
