package dev.thence.sail;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.translate.QueryCarrier;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.query.QueryLanguage;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.helpers.AbstractQueryModelVisitor;
import org.eclipse.rdf4j.query.parser.QueryParserUtil;
import org.jspecify.annotations.Nullable;

/**
 * Lets Thence's own parser decide what a query means, even under a plain {@code SailRepository}. Programs ask such a
 * repository for a query's {@code FROM} clauses and prefixes, and it knows those only if it has parsed the query
 * itself. So for such queries it does, and its algebra is recognised by a fingerprint when it comes back to be
 * evaluated. Algebra that is not recognised, as after a program has changed it, is translated.
 */
final class PreparedQueries {
    private static final int MAX_KEPT = 1000;
    /** RDF4J's parser makes up other names for these each time. */
    private static final Pattern MADE_UP_NAME = Pattern.compile("_anon_\\w+");

    private final Supplier<Cache<HashCode, Query>> byAlgebra = Suppliers.memoize(
            () -> CacheBuilder.newBuilder().maximumSize(MAX_KEPT).build());
    private volatile boolean used;

    /** What {@code SailConnection.prepareQuery} gives. */
    Optional<TupleExpr> prepare(Query query, String text, @Nullable String base) {
        if (query.dataset() == null
                && (!query.form().givesTriples() || query.prefixes().isEmpty())) {
            return Optional.of(new QueryCarrier(query, text, base));
        }
        used = true;
        byAlgebra
                .get()
                .put(
                        fingerprint(QueryParserUtil.parseQuery(QueryLanguage.SPARQL, text, base)
                                .getTupleExpr()),
                        query);
        return Optional.empty();
    }

    Query queryOf(TupleExpr algebra) {
        Query known = !used || algebra instanceof QueryCarrier
                ? null
                : byAlgebra.get().getIfPresent(fingerprint(algebra));
        // Queries that differ only in their FROM clauses have the same algebra, and the repository passes the dataset
        // itself.
        return known == null
                ? QueryCarrier.queryOf(algebra)
                : new Query(
                        known.form(),
                        known.pattern(),
                        known.results(),
                        known.template(),
                        null,
                        known.prefixes(),
                        known.variables());
    }

    private static HashCode fingerprint(TupleExpr algebra) {
        Map<String, String> numbered = new HashMap<>();
        Hasher hasher = Hashing.murmur3_128().newHasher();
        algebra.visit(new AbstractQueryModelVisitor<RuntimeException>() {
            @Override
            protected void meetNode(QueryModelNode node) {
                // A literal's text may look like a made-up name, so constants are hashed as they are.
                Object constants = node instanceof Var term
                        ? term.getValue()
                        : node instanceof ValueConstant term
                                ? term.getValue()
                                : node instanceof BindingSetAssignment values ? values.getBindingSets() : null;
                hasher.putUnencodedChars(String.valueOf(constants))
                        .putUnencodedChars(MADE_UP_NAME
                                .matcher(node.getSignature())
                                .replaceAll(
                                        name -> numbered.computeIfAbsent(name.group(), key -> "#" + numbered.size())));
                node.visitChildren(this);
                hasher.putChar('\n');
            }
        });
        return hasher.hash();
    }
}
