package dev.thence.benchmarks.peer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Virtuoso's open-source edition, as Debian packages it, with all the data in its buffers and a thread for each core. */
final class VirtuosoContender extends HttpContender {
    private static final String SERVER = "virtuoso-t";

    @SuppressWarnings("InlineFormatString") // It is a whole file.
    private static final String SETTINGS = """
[Parameters]
ServerPort = 127.0.0.1:%d
DisableUnixSocket = 1
DirsAllowed = .
NumberOfBuffers = 340000
MaxDirtyBuffers = 250000
MaxQueryMem = 2G
ThreadsPerQuery = %d
CheckpointInterval = 0
[HTTPServer]
ServerPort = 127.0.0.1:%d
ServerThreads = 20
MaxKeepAlives = 20
KeepAliveTimeout = 60
[SPARQL]
ResultSetMaxRows = 10000000
""";

    private final Path folder;

    VirtuosoContender(Path folder) {
        this.folder = folder;
    }

    @Override
    public void load(List<Path> files) throws IOException {
        int sql = freePort();
        int http = freePort();
        Files.writeString(
                folder.resolve("virtuoso.ini"),
                String.format(Locale.ROOT, SETTINGS, sql, Runtime.getRuntime().availableProcessors(), http));
        for (Path file : files) {
            Files.copy(file, folder.resolve("data-" + file.getFileName()));
        }
        serve(
                new ProcessBuilder(SERVER, "+foreground").directory(folder.toFile()),
                folder.resolve("serve.log"),
                regime -> "http://127.0.0.1:" + http + "/sparql?default-graph-uri=urn:g&");
        run(
                new ProcessBuilder(
                        "isql-vt",
                        "127.0.0.1:" + sql,
                        "dba",
                        "dba",
                        "exec=ld_dir('.', 'data-*', 'urn:g'); rdf_loader_run(); checkpoint;"),
                folder.resolve("load.log"));
    }
}
