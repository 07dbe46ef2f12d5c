package dev.thence.benchmarks.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.read.Loader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** The Datalog engine clingo, on the rule table, with the terms numbered for it. */
final class Clingo extends Reasoner {
    private static final Set<String> VOCABULARIES = Set.of(RDF.NAMESPACE, RDFS.NAMESPACE, OWL.NAMESPACE);

    private static final int FIRST_LITERAL = 100_000_000;

    private final Path folder;
    private final Map<Value, String> names = new HashMap<>();

    Clingo(Path folder) {
        this.folder = folder;
    }

    private String name(Value term, PrintWriter program) {
        return names.computeIfAbsent(term, key -> {
            if (key instanceof IRI iri && VOCABULARIES.contains(iri.getNamespace())) {
                return '"' + iri.getLocalName() + '"';
            }
            int number = names.size() + (key.isLiteral() ? FIRST_LITERAL : 0);
            if (key.isLiteral() && key.stringValue().equals("1")) {
                program.println("one(" + number + ").");
            }
            return Integer.toString(number);
        });
    }

    @Override
    public void load(List<Path> files) throws IOException {
        Path program = folder.resolve("program.lp");
        try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(program))) {
            out.print(Resources.toString(Resources.getResource(Clingo.class, "owl-rl.lp"), UTF_8));
            Loader.read(
                    files.stream().map(Input::of).toList(),
                    new ReadOptions(),
                    triple -> out.println("t(" + name(triple.getSubject(), out) + "," + name(triple.getPredicate(), out)
                            + "," + name(triple.getObject(), out) + ")."));
        }
        HttpContender.run(
                new ProcessBuilder("clingo", "--mode=gringo", "--output=smodels", program.toString()),
                folder.resolve("clingo.log"));
    }
}
