package dev.thence.sparql.update;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.UpdateOperation;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.PseudoGraph;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.sparql.exec.row.TemplateFiller;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.translate.QueryCarrier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.Add;
import org.eclipse.rdf4j.query.algebra.Modify;
import org.eclipse.rdf4j.query.algebra.UpdateExpr;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.eclipse.rdf4j.sail.SailConnection;
import org.eclipse.rdf4j.sail.UpdateContext;
import org.jspecify.annotations.Nullable;

/** Carries out update operations, one after another. Each reads the data as the one before left it. */
public final class Updater {
    private final SailConnection connection;
    private final Budget budget;
    private final BindingSet given;
    private final boolean includeInferred;
    private final Consumer<UpdateOperation.Load> loader;
    private final Map<Resource, Optional<PseudoGraph>> pseudoGraphs = new HashMap<>(0);

    /** The loader is the caller's, as callers differ in what they may fetch. */
    public Updater(
            SailConnection connection,
            Budget budget,
            BindingSet given,
            boolean includeInferred,
            Consumer<UpdateOperation.Load> loader) {
        this.connection = connection;
        this.budget = budget;
        this.given = given;
        this.includeInferred = includeInferred;
        this.loader = loader;
    }

    /** What an operation's {@code USING} and {@code WITH} say, as RDF4J writes it, or null if it has neither. */
    public static @Nullable Dataset datasetOf(UpdateOperation operation) {
        if (!(operation instanceof UpdateOperation.Modify modify)) {
            return null;
        }
        Dataset using = modify.where().dataset();
        if (modify.with() == null) {
            return using;
        }
        SimpleDataset dataset = new SimpleDataset();
        dataset.setDefaultInsertGraph(modify.with());
        dataset.addDefaultRemoveGraph(modify.with());
        (using == null ? Set.of(modify.with()) : using.getDefaultGraphs()).forEach(dataset::addDefaultGraph);
        if (using != null) {
            // With no named graph listed, this would look like WITH alone, which leaves all the named graphs in sight.
            (using.getNamedGraphs().isEmpty() ? Set.of(RDF4J.NIL) : using.getNamedGraphs())
                    .forEach(dataset::addNamedGraph);
        }
        return dataset;
    }

    public void run(UpdateOperation operation, @Nullable Dataset dataset) {
        budget.check();
        if (operation instanceof UpdateOperation.Modify modify) {
            modify(modify, dataset == null ? new SimpleDataset() : dataset);
        } else if (operation instanceof UpdateOperation.Load load) {
            loader.accept(new UpdateOperation.Load(load.source(), (IRI) graph(load.graph()), load.silent()));
        } else if (operation instanceof UpdateOperation.Clear clear) {
            clear(clear);
        } else if (operation instanceof UpdateOperation.Transfer transfer) {
            transfer(transfer);
        } else if (operation instanceof UpdateOperation.Create create
                && !create.silent()
                && (graph(create.graph()) == null || isStored(create.graph()))) {
            // A graph exists exactly while it holds a triple, so there is nothing else to do.
            throw new InputException("the graph <" + create.graph() + "> exists already");
        }
    }

    /**
     * The pattern reads a snapshot, and within an update an addition wins, so each solution can be applied as it comes.
     */
    private void modify(UpdateOperation.Modify modify, Dataset dataset) {
        Resource[] defaultRemoved =
                dataset.getDefaultRemoveGraphs().stream().map(this::graph).toArray(Resource[]::new);
        Resource[] defaultAdded = {graph(dataset.getDefaultInsertGraph())};
        within(new Modify(null, null, null), dataset, update -> {
            try (CloseableIteration<? extends BindingSet> solutions =
                    connection.evaluate(new QueryCarrier(modify.where()), dataset, given, includeInferred)) {
                while (solutions.hasNext()) {
                    budget.check();
                    BindingSet solution = solutions.next();
                    TemplateFiller.fill(
                            modify.delete(),
                            solution,
                            quad -> connection.removeStatement(
                                    update,
                                    quad.getSubject(),
                                    quad.getPredicate(),
                                    quad.getObject(),
                                    graphs(quad, defaultRemoved)));
                    TemplateFiller.fill(
                            modify.insert(),
                            solution,
                            quad -> connection.addStatement(
                                    update,
                                    quad.getSubject(),
                                    quad.getPredicate(),
                                    quad.getObject(),
                                    graphs(quad, defaultAdded)));
                }
            }
        });
    }

    private Resource[] graphs(Statement quad, Resource[] otherwise) {
        return quad.getContext() == null ? otherwise : new Resource[] {graph(quad.getContext())};
    }

    /** The graph that a write to a name goes to. Null is the unnamed graph. */
    private @Nullable Resource graph(@Nullable Resource name) {
        PseudoGraph pseudo = pseudoGraph(name);
        if (pseudo != null && pseudo != PseudoGraph.UNNAMED) {
            throw new InputException("<" + name + "> is a view of the store, which can only be read");
        }
        return pseudo != null || QueryDataset.isUnnamedGraph(name) ? null : name;
    }

    private @Nullable PseudoGraph pseudoGraph(@Nullable Resource name) {
        return name == null || !PseudoGraph.isReserved(name)
                ? null
                : pseudoGraphs
                        .computeIfAbsent(name, key -> Optional.ofNullable(PseudoGraph.of(key, this::isStored)))
                        .orElse(null);
    }

    private boolean isStored(Value graph) {
        return connection.hasStatement(null, null, null, false, (Resource) graph);
    }

    private void within(UpdateExpr kind, Dataset dataset, Consumer<UpdateContext> work) {
        UpdateContext update = new UpdateContext(kind, dataset, given, includeInferred);
        connection.startUpdate(update);
        try {
            work.accept(update);
        } finally {
            connection.endUpdate(update);
        }
    }

    private void clear(UpdateOperation.Clear clear) {
        switch (clear.target()) {
            case ALL -> connection.clear();
            case DEFAULT, GRAPH -> connection.clear(new Resource[] {graph(clear.graph())});
            case NAMED -> {
                try (CloseableIteration<? extends Resource> graphs = connection.getContextIDs()) {
                    while (graphs.hasNext()) {
                        budget.check();
                        connection.clear(graphs.next());
                    }
                }
            }
        }
    }

    /** Only asserted triples are carried over, so that inferences do not become assertions. */
    private void transfer(UpdateOperation.Transfer transfer) {
        Resource[] to = {graph(transfer.to())};
        PseudoGraph view = transfer.clearsSource() ? null : pseudoGraph(transfer.from());
        if (view != null && view != PseudoGraph.UNNAMED) {
            copy(requireNonNull(transfer.from()), to[0], transfer.clearsDestination());
            return;
        }
        Resource[] from = {graph(transfer.from())};
        if (Arrays.equals(from, to)) {
            return;
        }
        if (transfer.clearsDestination()) {
            connection.clear(to);
        }
        within(new Add(), new SimpleDataset(), update -> {
            try (CloseableIteration<? extends Statement> triples =
                    connection.getStatements(null, null, null, false, from)) {
                while (triples.hasNext()) {
                    budget.check();
                    Statement triple = triples.next();
                    connection.addStatement(update, triple.getSubject(), triple.getPredicate(), triple.getObject(), to);
                }
            }
        });
        if (transfer.clearsSource()) {
            connection.clear(from);
        }
    }

    /** The view may include the destination, so one operation reads it and replaces that. */
    private void copy(IRI view, @Nullable Resource to, boolean clearsDestination) {
        Query all = QueryParser.parse("SELECT * FROM <" + view + "> { ?s ?p ?o }", null, Prefixes.NONE);
        Resource[] into = {to};
        within(new Add(), new SimpleDataset(), update -> {
            if (clearsDestination) {
                connection.removeStatement(update, null, null, null, into);
            }
            try (CloseableIteration<? extends BindingSet> rows = connection.evaluate(
                    new QueryCarrier(all),
                    null,
                    EmptyBindingSet.getInstance(),
                    pseudoGraph(view) == PseudoGraph.IMPLICIT)) {
                rows.forEachRemaining(row -> connection.addStatement(
                        update, (Resource) row.getValue("s"), (IRI) row.getValue("p"), row.getValue("o"), into));
            }
        });
    }
}
