package dev.thence.benchmarks.shacl;

import com.google.common.math.Quantiles;
import dev.thence.benchmarks.run.OwnJvm;
import dev.thence.benchmarks.run.Sampling;
import dev.thence.benchmarks.workload.Generators;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.read.Loader;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.Validation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.exception.ValidationException;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.RepositoryException;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.sail.Sail;
import org.eclipse.rdf4j.sail.SailConnection;
import org.eclipse.rdf4j.sail.memory.MemoryStore;
import org.eclipse.rdf4j.sail.shacl.ShaclSail;

/** Small commits to LUBM through RDF4J's repository API, with enforced shapes and with none. */
final class EnforcedCommits {
    private static final IRI NAME = Values.iri(Generators.UB, "name");
    private static final IRI DEPARTMENT = Values.iri("http://www.Department0.University0.edu");
    private static final int TURNS = 15;
    private static final double WARM_UP_MILLIS = 6000;

    /** The commits are a change and its undoing, in turn. */
    private record Change(String name, List<Statement> removed, List<Statement> added) {
        double millis(RepositoryConnection connection) {
            return (commit(connection, removed, added) + commit(connection, added, removed)) / 2;
        }

        private static double commit(RepositoryConnection connection, List<Statement> out, List<Statement> in) {
            return Sampling.millis(() -> {
                connection.begin();
                connection.remove(out);
                connection.add(in);
                connection.commit();
            });
        }
    }

    private EnforcedCommits() {}

    static void besideShaclSail(Path sets, Path lubm, Path folder) throws IOException {
        Path schema = ShaclBenchmark.schema(sets, 3);
        List<Path> small = List.of(lubm.resolve("lubm1.nt.gz"));
        List<Path> large = List.of(lubm.resolve("lubm10.nt.gz"));
        Shapes shapes = Shapes.read(List.of(schema)).enforced(true);
        ThenceSail tenth = enforcing(OwnJvm.loaded(folder, small), shapes);
        List<RepositoryConnection> own =
                connect(OwnJvm.loaded(folder, large), enforcing(OwnJvm.loaded(folder, large), shapes), tenth);
        List<Change> changes = List.of(newStudent(tenth, own.get(2), shapes), renaming(own.get(2)));
        List<double[]> times =
                changes.stream().map(change -> medians(change, own)).toList();
        // ShaclSail comes afterwards, as its threads would take the processors from the others.
        List<RepositoryConnection> peers = connect(inMemory(large), shaclSail(large, schema));
        OwnJvm.heading(
                "Commit to LUBM(10)",
                "No shapes, ms",
                "Enforced, ms",
                "Over no shapes",
                "Over LUBM(1)",
                "MemoryStore, ms",
                "ShaclSail over it, ms");
        for (int i = 0; i < changes.size(); i++) {
            Change change = changes.get(i);
            double[] ours = times.get(i);
            // It refuses a commit if a node that it looks at again had a violation before.
            double[] theirs = medians(change, isRefused(change, peers.get(1)) ? peers.subList(0, 1) : peers);
            OwnJvm.row(
                    change.name,
                    ours[0],
                    ours[1],
                    ours[1] / ours[0],
                    ours[1] / ours[2],
                    theirs[0],
                    theirs.length > 1 ? theirs[1] : "refused");
        }
    }

    private static List<RepositoryConnection> connect(Sail... sails) {
        return Stream.of(sails)
                .<RepositoryConnection>map(sail -> new SailRepository(sail).getConnection())
                .toList();
    }

    private static boolean isRefused(Change change, RepositoryConnection store) {
        try {
            change.millis(store);
            return false;
        } catch (RepositoryException e) {
            if (!(e.getCause() instanceof ValidationException)) {
                throw e;
            }
            store.rollback();
            return true;
        }
    }

    /** The stores take short turns. */
    private static double[] medians(Change change, List<RepositoryConnection> stores) {
        for (RepositoryConnection store : stores) {
            for (double spent = 0; spent < WARM_UP_MILLIS; ) {
                spent += change.millis(store);
            }
        }
        double[][] times = new double[stores.size()][TURNS];
        for (int turn = 0; turn < TURNS; turn++) {
            for (int store = 0; store < stores.size(); store++) {
                RepositoryConnection connection = stores.get(store);
                times[store][turn] = Sampling.turn(() -> change.millis(connection));
            }
        }
        return Stream.of(times).mapToDouble(Quantiles.median()::compute).toArray();
    }

    private static ThenceSail enforcing(ThenceSail sail, Shapes shapes) {
        try (ThenceConnection connection = sail.getConnection()) {
            connection.begin();
            connection.setShapes(shapes);
            connection.commit();
        }
        return sail;
    }

    private static MemoryStore inMemory(List<Path> files) {
        MemoryStore store = new MemoryStore();
        try (SailConnection connection = store.getConnection()) {
            connection.begin(IsolationLevels.NONE);
            Loader.read(
                    Input.all(files, warning -> {}),
                    new ReadOptions(),
                    triple -> connection.addStatement(triple.getSubject(), triple.getPredicate(), triple.getObject()));
            connection.commit();
        }
        return store;
    }

    /** It takes no shapes that the data breaks, unless it is told not to validate. */
    private static Sail shaclSail(List<Path> files, Path schema) throws IOException {
        ShaclSail sail = new ShaclSail(inMemory(files));
        try (RepositoryConnection connection = new SailRepository(sail).getConnection()) {
            connection.begin(ShaclSail.TransactionSettings.ValidationApproach.Disabled);
            connection.add(schema.toFile(), RDFFormat.TURTLE, RDF4J.SHACL_SHAPE_GRAPH);
            connection.commit();
        }
        return sail;
    }

    /** A copy of a student who conforms. */
    private static Change newStudent(ThenceSail sail, RepositoryConnection data, Shapes shapes) {
        try (ThenceConnection connection = sail.getConnection();
                Inquiry inquiry = connection.inquire()) {
            for (Statement student :
                    data
                            .getStatements(null, RDF.TYPE, Values.iri(Generators.UB, "UndergraduateStudent"), false)
                            .stream()
                            .toList()) {
                try (Validation results = inquiry.validate(shapes, student.getSubject())) {
                    if (!results.hasNext()) {
                        List<Statement> copy = data.getStatements(student.getSubject(), null, null, false).stream()
                                .map(triple -> Statements.statement(
                                        Values.iri(DEPARTMENT + "/Newcomer"),
                                        triple.getPredicate(),
                                        triple.getObject(),
                                        null))
                                .toList();
                        return new Change("A student, of " + copy.size() + " triples", List.of(), copy);
                    }
                }
            }
        }
        throw new IllegalStateException("no student conforms");
    }

    /** Hundreds of nodes have shapes that refer to a department's. */
    private static Change renaming(RepositoryConnection data) {
        return new Change(
                "A department's name",
                data.getStatements(DEPARTMENT, NAME, null, false).stream().toList(),
                List.of(Statements.statement(DEPARTMENT, NAME, Values.literal("Botany"), null)));
    }
}
