package dev.thence.benchmarks.peer;

import dev.thence.cli.Thence;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code thence serve}, with the options of this JVM. */
final class ServedThence extends HttpContender {
    private final Path folder;
    private final boolean parallel;

    ServedThence(Path folder, boolean parallel) {
        this.folder = folder;
        this.parallel = parallel;
    }

    private ProcessBuilder thence(String command, List<?> arguments) {
        List<String> words = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        words.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        words.addAll(List.of(
                "-Dthence.parallel=" + parallel,
                "-cp",
                System.getProperty("java.class.path"),
                Thence.class.getName(),
                command,
                folder.resolve("store").toString()));
        arguments.forEach(argument -> words.add(argument.toString()));
        return new ProcessBuilder(words);
    }

    @Override
    public void load(List<Path> files) throws IOException {
        run(thence("load", files), folder.resolve("load.log"));
        int port = freePort();
        serve(
                thence("serve", List.of("--port", port)),
                folder.resolve("serve.log"),
                regime -> "http://127.0.0.1:" + port + "/sparql/" + regime + "?");
    }
}
