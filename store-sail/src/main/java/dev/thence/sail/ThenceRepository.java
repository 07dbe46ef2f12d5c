package dev.thence.sail;

import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.translate.QueryCarrier;
import org.eclipse.rdf4j.query.QueryLanguage;
import org.eclipse.rdf4j.query.Update;
import org.eclipse.rdf4j.query.parser.ParsedBooleanQuery;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.query.parser.ParsedTupleQuery;
import org.eclipse.rdf4j.repository.RepositoryException;
import org.eclipse.rdf4j.repository.sail.SailBooleanQuery;
import org.eclipse.rdf4j.repository.sail.SailGraphQuery;
import org.eclipse.rdf4j.repository.sail.SailQuery;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailTupleQuery;
import org.eclipse.rdf4j.sail.SailConnection;
import org.eclipse.rdf4j.sail.SailException;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SailRepository} that reads queries and updates with Thence's own parser alone. A plain
 * {@code SailRepository} runs RDF4J's parser too, which refuses some valid queries and takes longer than a selective
 * query does.
 *
 * <pre>{@code Repository repo = new ThenceRepository(new ThenceSail(directory));}</pre>
 */
public final class ThenceRepository extends SailRepository {
    public ThenceRepository(ThenceSail sail) {
        super(sail);
    }

    @Override
    public SailRepositoryConnection getConnection() {
        if (!isInitialized()) {
            init();
        }
        try {
            return new Connection(this, getSail().getConnection());
        } catch (SailException e) {
            throw new RepositoryException(e);
        }
    }

    private static final class Connection extends SailRepositoryConnection {
        Connection(SailRepository repository, SailConnection connection) {
            super(repository, connection);
        }

        @Override
        public SailQuery prepareQuery(QueryLanguage language, String text, @Nullable String base) {
            if (!QueryLanguage.SPARQL.equals(language)) {
                return super.prepareQuery(language, text, base);
            }
            ParsedQuery query = new QueryCarrier(QueryParser.parse(text, base, prefixes()), text, base).parsed();
            return query instanceof ParsedTupleQuery select
                    ? new SailTupleQuery(select, this)
                    : query instanceof ParsedGraphQuery graph
                            ? new SailGraphQuery(graph, this) {}
                            : new SailBooleanQuery((ParsedBooleanQuery) query, this) {};
        }

        @Override
        public Update prepareUpdate(QueryLanguage language, String text, @Nullable String base) {
            return QueryLanguage.SPARQL.equals(language)
                    ? new ThenceUpdate(this, text, base, prefixes())
                    : super.prepareUpdate(language, text, base);
        }

        private Prefixes prefixes() {
            return Prefixes.suggested(((ThenceConnection) getSailConnection())::prefixes);
        }

        @Override
        public SailTupleQuery prepareTupleQuery(QueryLanguage language, String text, @Nullable String base) {
            return prepare(SailTupleQuery.class, "a tuple", language, text, base);
        }

        @Override
        public SailGraphQuery prepareGraphQuery(QueryLanguage language, String text, @Nullable String base) {
            return prepare(SailGraphQuery.class, "a graph", language, text, base);
        }

        @Override
        public SailBooleanQuery prepareBooleanQuery(QueryLanguage language, String text, @Nullable String base) {
            return prepare(SailBooleanQuery.class, "a boolean", language, text, base);
        }

        private <Q extends SailQuery> Q prepare(
                Class<Q> form, String name, QueryLanguage language, String text, @Nullable String base) {
            SailQuery query = prepareQuery(language, text, base);
            if (!form.isInstance(query)) {
                throw new IllegalArgumentException("query is not " + name + " query: " + text);
            }
            return form.cast(query);
        }
    }
}
