package dev.thence.shacl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Run;
import dev.thence.W3c;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The W3C's tests and the real data sets, through the command line. */
class ShaclSuitesTest {
    private static final Set<IRI> COMPARED = Set.of(
            SHACL.CONFORMS,
            SHACL.RESULT,
            SHACL.FOCUS_NODE,
            SHACL.RESULT_PATH,
            SHACL.RESULT_SEVERITY,
            SHACL.SOURCE_CONSTRAINT,
            SHACL.SOURCE_CONSTRAINT_COMPONENT,
            SHACL.SOURCE_SHAPE,
            SHACL.VALUE);

    @TestFactory
    Stream<DynamicTest> w3c() {
        List<W3c> tests = W3c.tests(PublicData.path("w3c/shacl/shacl10/manifest.ttl"));
        assertThat(tests).hasSize(120);
        return tests.stream()
                .map(test -> DynamicTest.dynamicTest(test.text().replaceFirst(".*shacl10/", ""), () -> run(test)));
    }

    private static void run(W3c test) throws IOException {
        W3c action = test.get("action");
        Run run = Run.thence(
                "validate",
                action.get("dataGraph").path(),
                "--shapes",
                action.get("shapesGraph").path(),
                "--format",
                "ntriples",
                "--base",
                action.get("shapesGraph").text());
        W3c expected = test.get("result");
        if (expected.node().isIRI()) {
            assertThat(run.refused()).contains("is ill-formed");
            return;
        }
        assertThat(run.status())
                .as(run.err())
                .isEqualTo(expected.get("conforms").text().equals("true") ? 0 : 1);
        Model got = Rio.parse(new StringReader(run.out()), RDFFormat.NTRIPLES);
        Set<Value> messages =
                expected.model().filter(null, SHACL.RESULT_MESSAGE, null).objects();
        Model wanted = compared(expected.model(), (Resource) expected.node(), messages);
        Model actual = compared(
                got,
                got.filter(null, SHACL.CONFORMS, null).subjects().iterator().next(),
                messages);
        assertThat(Models.isomorphic(actual, wanted))
                .as("%s%nshould be%n%s", actual, wanted)
                .isTrue();
    }

    /** What the suite's own instructions compare. Each result gets its own copy of its path. */
    private static Model compared(Model all, Resource report, Set<Value> messages) {
        Model part = new LinkedHashModel(all.filter(report, SHACL.CONFORMS, null));
        for (Value result : all.filter(report, SHACL.RESULT, null).objects()) {
            part.add(report, SHACL.RESULT, result);
            for (Statement triple : all.filter((Resource) result, null, null)) {
                IRI predicate = triple.getPredicate();
                if (COMPARED.contains(predicate) || messages.contains(triple.getObject())) {
                    part.add(
                            (Resource) result,
                            predicate,
                            predicate.equals(SHACL.RESULT_PATH)
                                    ? copy(triple.getObject(), all, part)
                                    : triple.getObject());
                }
            }
        }
        return part;
    }

    private static Value copy(Value node, Model from, Model to) {
        if (!node.isBNode()) {
            return node;
        }
        Resource copy = Values.bnode();
        from.filter((Resource) node, null, null)
                .forEach(triple -> to.add(copy, triple.getPredicate(), copy(triple.getObject(), from, to)));
        return copy;
    }

    @TestFactory
    Stream<DynamicTest> realSetsGiveTheirResultsFromFilesAndAsAStoresOwnShapes(@TempDir Path temp) throws IOException {
        List<String> index = Files.readAllLines(PublicData.path("shacl/index.tsv"));
        return index.stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(set -> DynamicTest.dynamicTest(set[0] + " " + set[1], () -> {
                    Path folder = PublicData.path("shacl/" + set[0]);
                    List<Path> shapes =
                            Stream.of(set[1].split(",")).map(folder::resolve).toList();
                    List<Path> data =
                            Stream.of(set[2].split(",")).map(folder::resolve).toList();
                    List<String> expected = Files.readAllLines(folder.resolve(set[3])).stream()
                            .sorted()
                            .toList();
                    assertThat(expected).hasSize(Integer.parseInt(set[5]));
                    assertThat(lines(run(
                                    "validate",
                                    data,
                                    shapes.stream()
                                            .map(file -> "--shapes=" + file)
                                            .toList(),
                                    "--format=tsv")))
                            .isEqualTo(expected);

                    Path store = temp.resolve(set[0] + set[3]);
                    run("shapes", store, shapes).ok();
                    data.forEach(file -> run("load", store, file).ok());
                    assertThat(lines(run("validate", store, "--format=tsv"))).isEqualTo(expected);
                    run("verify", store).ok();
                }));
    }

    private static Run run(Object... words) {
        return Run.thence(Stream.of(words)
                .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
                .toArray());
    }

    private static List<String> lines(Run run) {
        assertThat(run.status()).as(run.err()).isEqualTo(1);
        return run.out()
                .lines()
                .skip(1)
                .map(line -> String.join("\t", List.of(line.split("\t", -1)).subList(0, 4)))
                .sorted()
                .toList();
    }
}
