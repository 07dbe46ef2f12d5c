package dev.thence.benchmarks.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.benchmarks.peer.Peer;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A {@link Worker} process, and the time limit on what it is asked. */
final class Session implements AutoCloseable {
    /** The worker ran out of time or died. The message is what the report shows. */
    static final class Lost extends Exception {
        private static final long serialVersionUID = 1;

        Lost(String note) {
            super(note);
        }
    }

    private final int loadLimit;
    private final Process process;
    private final BufferedReader replies;
    private final PrintStream commands;

    private Session(Peer peer, Path folder, Trial.Rules rules, String classPath) throws IOException {
        loadLimit = rules.loadLimit();
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(rules.jvmOptions());
        command.addAll(peer == Peer.THENCE_SMALL ? List.of("-Xms256m", "-Xmx256m") : List.of());
        command.addAll(List.of("-cp", classPath, Worker.class.getName(), peer.name(), folder.toString()));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        replies = process.inputReader(UTF_8);
        commands = new PrintStream(process.getOutputStream(), true, UTF_8);
    }

    /** The baseline's own classes and libraries come first, so that the worker finds those. */
    static Session start(Peer peer, Path folder, Trial.Rules rules) throws IOException {
        String own = System.getProperty("java.class.path");
        return new Session(
                peer,
                folder,
                rules,
                peer.isBaseline()
                        ? output(
                                        rules.checkout(peer)
                                                .resolve("config/classpath")
                                                .toString(),
                                        "store-server")
                                + File.pathSeparator
                                + own
                        : own);
    }

    /** What a program prints. */
    static String output(String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(command[0] + " failed");
            }
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A worker may have started a broker or a server. */
    private static void kill(Process worker) {
        worker.descendants().forEach(ProcessHandle::destroyForcibly);
        worker.destroyForcibly();
    }

    Map<String, String> load(List<Path> files) throws Lost, IOException {
        return ask(loadLimit, Stream.concat(Stream.of("load"), files.stream()).toList());
    }

    Map<String, String> warmUp(Regime regime, Collection<String> queries) throws Lost, IOException {
        return ask(
                loadLimit,
                Stream.concat(Stream.of("warm", regime), queries.stream()).toList());
    }

    Map<String, String> ask(int seconds, List<?> words) throws Lost, IOException {
        CompletableFuture<Process> deadline = CompletableFuture.supplyAsync(
                () -> process, CompletableFuture.delayedExecutor(seconds, TimeUnit.SECONDS));
        CompletableFuture<?> kill = deadline.thenAccept(Session::kill);
        commands.println(words.stream()
                .map(word -> URLEncoder.encode(word.toString(), UTF_8))
                .collect(Collectors.joining("\t")));
        String line = replies.readLine();
        if (!deadline.cancel(false) || line == null) {
            kill(process);
            process.destroyForcibly().onExit().join();
            throw new Lost(kill.isCompletedExceptionally() ? "failed" : "over " + seconds + " s");
        }
        return Arrays.stream(line.split("\t", -1))
                .map(result -> result.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (a, b) -> a, TreeMap::new));
    }

    @Override
    public void close() {
        commands.close();
        process.onExit()
                .completeOnTimeout(process, 60, TimeUnit.SECONDS)
                .join()
                .destroyForcibly()
                .onExit()
                .join();
    }
}
