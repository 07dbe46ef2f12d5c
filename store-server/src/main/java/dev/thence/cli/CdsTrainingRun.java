package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Preconditions;
import dev.thence.cli.console.Terminal;
import dev.thence.storage.RunFile;
import dev.thence.storage.file.StoreDirectory;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.logging.LogManager;

/**
 * Runs the common commands once on a throwaway store. The launcher has the JVM record the classes that this loads, so
 * that later commands start from an archive of them.
 */
public final class CdsTrainingRun {
    private static final String DATA =
            "@prefix : <urn:> . :a a :C ; :n 1, 2.5, 'x'@en . :C <http://www.w3.org/2000/01/rdf-schema#subClassOf> :D .";
    private static final String QUERY =
            "SELECT ?s (SUM(?n) AS ?t) { ?s a :D ; :n ?n OPTIONAL { ?s :p+ ?o } FILTER(?n > 0) } GROUP BY ?s ORDER BY ?t LIMIT 5";

    private CdsTrainingRun() {}

    public static void main(String[] args) throws IOException {
        LogManager.getLogManager().reset();
        RunFile.preload();
        Path folder = Files.createTempDirectory("thence");
        try {
            String store = folder.resolve("store").toString();
            run("load", store, Files.writeString(folder.resolve("a.ttl"), DATA).toString());
            run("compact", store);
            run("update", store, "INSERT { ?s :p :b } WHERE { ?s a :C }");
            run("query", store, "ASK {}");
            run("query", store, QUERY);
            run("query", store, "--format", "json", QUERY);
            run("query", store, "CONSTRUCT WHERE { ?s :n ?o }");
            run("explain", store, ":a a :D");
            run("maintain", store, "owl-rl");
            run("stats", store);
            run("dump", store);
        } finally {
            StoreDirectory.discard(folder);
        }
        // The entry point has classes of its own, and ends the process.
        Thence.main(new String[] {"--version"});
    }

    private static void run(String... command) {
        Terminal silent = new Terminal(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                new PrintStream(OutputStream.nullOutputStream(), false, UTF_8),
                Map.of(),
                false);
        Preconditions.checkState(Thence.run(silent, command) == Thence.DONE, "%s failed", command[0]);
    }
}
