package dev.thence.benchmarks.peer;

import dev.thence.Regime;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceRepository;
import dev.thence.sail.ThenceSail;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.GraphQuery;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.sail.NotifyingSail;
import org.eclipse.rdf4j.sail.inferencer.fc.SchemaCachingRDFSInferencer;
import org.eclipse.rdf4j.sail.lmdb.LmdbStore;
import org.eclipse.rdf4j.sail.lmdb.config.LmdbStoreConfig;
import org.eclipse.rdf4j.sail.memory.MemoryStore;
import org.eclipse.rdf4j.sail.nativerdf.NativeStore;
import org.jspecify.annotations.Nullable;

/** Thence and RDF4J's stores, all through the same Repository API. */
public final class SailContender implements Contender, TextIndexed {
    private static final String INDEXES = "spoc,posc,ospc";

    private final SailRepository repository;
    private final boolean owl;
    private SailRepositoryConnection connection;

    public SailContender(Peer peer, Path folder) {
        NotifyingSail sail = switch (peer) {
            case MEMORY, MEMORY_RDFS -> new MemoryStore();
            case LMDB, LMDB_RDFS ->
                new LmdbStore(
                        folder.toFile(),
                        new LmdbStoreConfig(INDEXES)
                                .setForceSync(true)
                                .setTripleDBSize(16L << 30)
                                .setValueDBSize(16L << 30));
            case NATIVE, NATIVE_RDFS -> {
                NativeStore store = new NativeStore(folder.toFile(), INDEXES);
                store.setForceSync(true);
                yield store;
            }
            default -> new ThenceSail(folder);
        };
        repository = sail instanceof ThenceSail thence
                ? new ThenceRepository(thence)
                : new SailRepository(peer.storesInferences() ? new SchemaCachingRDFSInferencer(sail) : sail);
        connection = repository.getConnection();
        owl = peer == Peer.THENCE_OWL;
    }

    public ThenceSail thence() {
        return (ThenceSail) repository.getSail();
    }

    /** Goes on through a plain {@code SailRepository}, or through the store's own again. */
    public void usePlainRepository(boolean plain) {
        connection.close();
        connection = (plain ? new SailRepository(repository.getSail()) : repository).getConnection();
    }

    @Override
    public void load(List<Path> files) throws IOException {
        if (connection.getSailConnection() instanceof ThenceConnection thence) {
            thence.begin();
            if (owl) {
                thence.setMaintained(Regime.OWL_RL);
            }
            thence.load(files);
            thence.commit();
            return;
        }
        // RDF4J's advice for bulk loads: one transaction, with no isolation.
        connection.begin(IsolationLevels.NONE);
        for (Path file : files) {
            connection.add(
                    file.toFile(),
                    Rio.getParserFormatForFileName(file.toString()).orElse(RDFFormat.RDFXML));
        }
        connection.commit();
    }

    @Override
    public void query(String text, Regime regime, Consumer<@Nullable String> terms) {
        if (connection.getSailConnection() instanceof ThenceConnection thence) {
            thence.setRegime(regime);
        }
        org.eclipse.rdf4j.query.Query query = connection.prepareQuery(text);
        query.setIncludeInferred(regime != Regime.SIMPLE);
        if (query instanceof GraphQuery graph) {
            QueryResults.asModel(graph.evaluate()).forEach(triple -> tell(triple, terms));
            return;
        }
        try (TupleQueryResult result = ((TupleQuery) query).evaluate()) {
            List<String> names = result.getBindingNames();
            while (result.hasNext()) {
                tell(names, result.next(), terms);
            }
        }
    }

    static void tell(List<String> names, BindingSet row, Consumer<@Nullable String> terms) {
        for (int i = 0; i < names.size(); i++) {
            terms.accept(text(row.getValue(names.get(i))));
        }
        terms.accept(null);
    }

    static void tell(Statement triple, Consumer<@Nullable String> terms) {
        Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
                .forEach(term -> terms.accept(text(term)));
        terms.accept(null);
    }

    private static String text(@Nullable Value term) {
        return term == null ? "" : term.isBNode() ? "_" : term.stringValue();
    }

    @Override
    public void change(List<Statement> removed, List<Statement> added) {
        connection.begin();
        removed.forEach(
                quad -> connection.remove(quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getContext()));
        connection.add(added);
        connection.commit();
    }

    @Override
    public void drop(IRI graph) {
        connection.clear(graph);
    }

    @Override
    public Path buildIndex() {
        query(search("first", 0), Regime.SIMPLE, term -> {});
        return repository.getDataDir().toPath().resolve("text");
    }

    @Override
    public String search(String word, int hits) {
        return "PREFIX search: <http://www.openrdf.org/contrib/lucenesail#> SELECT ?s { ?s search:matches [ search:query '"
                + word + "' ; search:property <" + RDFS.LABEL + "> ] }";
    }

    @Override
    public void close() {
        connection.close();
        repository.shutDown();
    }
}
