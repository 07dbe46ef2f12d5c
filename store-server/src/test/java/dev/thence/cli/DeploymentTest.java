package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command in a process of its own, in surroundings that differ from the tests'. */
class DeploymentTest {
    @TempDir
    Path folder;

    private static Run finished(ProcessBuilder builder) throws IOException {
        Process process = builder.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Run(process.onExit().join().exitValue(), output, output);
    }

    private static Run withoutLucene(Object... args) throws IOException {
        ProcessBuilder builder = Run.process(List.of(), args);
        builder.command()
                .replaceAll(word -> Stream.of(word.split(File.pathSeparator, -1))
                        .filter(entry -> !entry.matches(".*lucene-[^/]*\\.jar"))
                        .collect(Collectors.joining(File.pathSeparator)));
        return finished(builder);
    }

    @Test
    void withoutLuceneNineOnlyASearchFails() throws IOException {
        withoutLucene("load", folder, "../examples").ok();
        withoutLucene("compact", folder).ok();
        Run search = withoutLucene(
                "query",
                folder,
                "PREFIX s: <http://www.openrdf.org/contrib/lucenesail#> ASK { ?x s:matches [ s:query 'a' ] }");
        assertThat(search.status()).isEqualTo(3);
        assertThat(search.err()).contains("text search needs Lucene 9");
    }

    @Test
    void aTornTailAfterACrashIsDroppedWithAWarningOnce() throws IOException {
        Run.thence("load", folder, "../examples").ok();
        try (RandomAccessFile log =
                new RandomAccessFile(folder.toFile().listFiles((parent, name) -> name.endsWith(".log"))[0], "rw")) {
            log.seek(log.length());
            log.writeBytes("half an entry");
        }
        assertThat(finished(Run.process(List.of(), "verify", folder)).ok())
                .contains("a write that was not finished", "sound");
        assertThat(finished(Run.process(List.of(), "verify", folder)).ok()).isEqualTo("The store is sound.\n");
    }

    @Test
    void aSchemaThatDoesNotFitTheHeapIsRefusedBeforeAnyInference() throws IOException {
        Path taxonomy = Files.write(
                folder.resolve("taxonomy.nt"),
                IntStream.range(1, 100_000)
                        .mapToObj(i -> "<urn:c" + i + "> <" + RDFS.SUBCLASSOF + "> <urn:c" + i / 4 + "> .")
                        .toList());
        Run load = finished(Run.process(List.of("-Xmx80m"), "load", folder.resolve("store"), taxonomy));
        assertThat(load.status()).isEqualTo(3);
        assertThat(load.err()).contains("triples of the schema, which is the limit for this heap");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Xmx100m", "-Xmx140m", "-Xmx175m"})
    void aTableThatOutgrowsItsShareIsRefusedBeforeTheHeapRunsOut(String heap) throws IOException {
        String numbers = IntStream.range(0, 50).mapToObj(Integer::toString).collect(Collectors.joining(" "));
        String product = Stream.of("?a", "?b", "?c", "?d", "?e")
                .map(variable -> "VALUES " + variable + " { " + numbers + " }")
                .collect(Collectors.joining(" "));
        Run.thence("load", folder, "../examples").ok();
        Run query = finished(Run.process(
                List.of(heap),
                "query",
                folder,
                "SELECT (COUNT(DISTINCT *) AS ?n) (COUNT(*) AS ?m) { " + product + " }"));
        assertThat(query.status()).isEqualTo(3);
        assertThat(query.err()).contains("needs more memory than is free for requests");
    }

    /** Through a link, as it is installed. */
    private Run launched(String javaOptions, String... args) throws IOException {
        Path link = folder.resolve("thence");
        if (!Files.exists(link)) {
            Files.createSymbolicLink(link, Path.of("src/dist/bin/thence").toAbsolutePath());
        }
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of("bash", link.toString()), Stream.of(args))
                .toList());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_OPTS",
                        javaOptions,
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "THENCE_CACHE",
                        "",
                        "THENCE_CLASSPATH",
                        System.getProperty("java.class.path")));
        return finished(builder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Xmx1k", "-XX:+NoSuchOption", "-Xmx64m\n-Xno-such-option"})
    void aJvmThatCannotStartIsAFailureAndNotANo(String options) throws IOException {
        Run run = launched(options, "help");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("cannot start Thence");
    }

    @Test
    void everyLineOfTheJvmsOptionsCounts() throws IOException {
        assertThat(launched("-Xmx64m\n  -Dthence.second=line\r\n-XshowSettings:properties", "help")
                        .ok())
                .contains("thence.second = line", "serve");
    }

    @Test
    void theScriptsAndTheImageUseNothingThatMacOsOrKubernetesRefuses() throws IOException {
        for (String script : List.of("../thence", "src/dist/bin/thence", "src/dist/completion/thence.bash")) {
            assertThat(Files.readAllLines(Path.of(script)))
                    .as(script)
                    .noneMatch(line -> line.matches("[^#]*(readlink -f|source <\\().*"));
        }
        assertThat(Files.readAllLines(Path.of("../Dockerfile")))
                .filteredOn(line -> line.startsWith("USER"))
                .singleElement()
                .asString()
                .matches("USER \\d+(:\\d+)?");
    }
}
