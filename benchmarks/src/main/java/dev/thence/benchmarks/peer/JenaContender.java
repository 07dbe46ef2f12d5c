package dev.thence.benchmarks.peer;

import dev.thence.Regime;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.text.DatasetGraphText;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndex;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.query.text.TextQueryFuncs;
import org.apache.jena.rdfs.RDFSFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.loader.DataLoader;
import org.apache.jena.tdb2.loader.LoaderFactory;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.apache.lucene.store.FSDirectory;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;

/** Jena's TDB2, with its bulk loader and, for RDFS, {@code RDFSFactory}. */
final class JenaContender implements Contender, TextIndexed {
    private final Path folder;
    private DatasetGraph store;
    private @Nullable DatasetGraph inferring;

    JenaContender(Path folder) {
        this.folder = folder;
        store = DatabaseMgr.connectDatasetGraph(folder.toString());
    }

    /** As Jena's own bulk indexer does it. */
    @Override
    public Path buildIndex() {
        EntityDefinition labels = new EntityDefinition("uri", "text", node(RDFS.LABEL));
        try {
            TextIndex index = TextDatasetFactory.createLuceneIndex(
                    FSDirectory.open(folder.resolve("text")), new TextIndexConfig(labels));
            store.executeRead(() -> store.find(Node.ANY, Node.ANY, node(RDFS.LABEL), Node.ANY)
                    .forEachRemaining(quad -> index.addEntity(TextQueryFuncs.entityFromQuad(labels, quad))));
            index.commit();
            store = TextDatasetFactory.create(store, index, true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return folder.resolve("text");
    }

    /** Jena stops at 10,000 hits unless it is given a limit, and is fastest with one that is just enough. */
    @Override
    public String search(String word, int hits) {
        return "SELECT ?s { ?s <http://jena.apache.org/text#query> (<" + RDFS.LABEL + "> '" + word + "' " + (hits + 1)
                + ") }";
    }

    @Override
    public void load(List<Path> files) {
        DataLoader loader = LoaderFactory.createLoader(store, (format, args) -> {});
        loader.startBulk();
        loader.load(files.stream().map(Path::toString).toList());
        loader.finishBulk();
    }

    private DatasetGraph inferring() {
        if (inferring == null) {
            Graph schema = GraphMemFactory.createDefaultGraph();
            store.executeRead(() -> Stream.of(RDFS.SUBCLASSOF, RDFS.SUBPROPERTYOF, RDFS.DOMAIN, RDFS.RANGE)
                    .forEach(p -> store.find(Node.ANY, Node.ANY, node(p), Node.ANY)
                            .forEachRemaining(quad -> schema.add(quad.asTriple()))));
            inferring = RDFSFactory.datasetRDFS(store, schema);
        }
        return inferring;
    }

    @Override
    public void query(String text, Regime regime, Consumer<@Nullable String> terms) {
        DatasetGraph data = regime == Regime.RDFS ? inferring() : store;
        store.executeRead(() -> {
            try (QueryExec query = QueryExec.dataset(data).query(text).build()) {
                if (!query.getQuery().isSelectType()) {
                    (query.getQuery().isDescribeType() ? query.describe() : query.construct())
                            .find()
                            .forEach(triple -> {
                                List.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
                                        .forEach(term -> terms.accept(text(term)));
                                terms.accept(null);
                            });
                    return;
                }
                RowSet rows = query.select();
                rows.forEachRemaining(row -> {
                    for (Var name : rows.getResultVars()) {
                        terms.accept(text(row.get(name)));
                    }
                    terms.accept(null);
                });
            }
        });
    }

    private static String text(@Nullable Node term) {
        return term == null ? "" : term.isBlank() ? "_" : term.isURI() ? term.getURI() : term.getLiteralLexicalForm();
    }

    @Override
    public void change(List<Statement> removed, List<Statement> added) {
        store.executeWrite(() -> {
            removed.forEach(quad -> store.delete(quad(quad)));
            added.forEach(quad -> store.add(quad(quad)));
        });
    }

    private static Quad quad(Statement quad) {
        return Quad.create(
                quad.getContext() == null ? Quad.defaultGraphIRI : node(quad.getContext()),
                node(quad.getSubject()),
                node(quad.getPredicate()),
                node(quad.getObject()));
    }

    private static Node node(Value iri) {
        return NodeFactory.createURI(iri.stringValue());
    }

    @Override
    public void drop(IRI graph) {
        store.executeWrite(() -> store.removeGraph(node(graph)));
    }

    @Override
    public void close() {
        TDBInternal.expel(store instanceof DatasetGraphText text ? text.getWrapped() : store);
    }
}
