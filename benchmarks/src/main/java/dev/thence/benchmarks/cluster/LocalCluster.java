package dev.thence.benchmarks.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A Spark master and workers of one core, each a process on the loopback address. They have Spark's libraries alone, so the
 * executors get Thence as those of any cluster do, in its jar.
 */
public final class LocalCluster implements AutoCloseable {
    /** What the launcher's class path has for Thence's sake, by the folders of Maven's repository. */
    private static final java.util.regex.Pattern NOT_SPARKS = java.util.regex.Pattern.compile(
            "/target/|/(rdf4j|iceberg|mapdb|lucene|fastutil|picocli|kotlin|eclipse/collections|apicatalog)/");

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path root;
    private final Path home;
    private final String address;
    private final List<Process> processes = new ArrayList<>();

    /** Starts the master. The first folder is Thence's checkout, and the second is for the cluster's own files. */
    public LocalCluster(Path root, Path folder) throws IOException {
        this.root = root.toAbsolutePath();
        this.home = folder.toAbsolutePath();
        Path jars = Files.createDirectories(home.resolve("jars"));
        String classPath =
                output(new ProcessBuilder(this.root.resolve("config/classpath").toString(), "store-spark")
                        .redirectError(ProcessBuilder.Redirect.INHERIT));
        for (String jar : Splitter.on(File.pathSeparatorChar).split(classPath.strip())) {
            if (!NOT_SPARKS.matcher(jar).find()) {
                Files.createSymbolicLink(
                        jars.resolve(Integer.toHexString(jar.hashCode()) + "-"
                                + Path.of(jar).getFileName()),
                        Path.of(jar));
            }
        }
        int port = freePort();
        address = "spark://127.0.0.1:" + port;
        start(
                List.of(),
                "elected leader",
                "org.apache.spark.deploy.master.Master",
                "--host",
                "127.0.0.1",
                "--port",
                Integer.toString(port),
                "--webui-port",
                "0");
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Starts a worker. Where {@code taskset} exists, it and its executors are kept to one core, as on a machine of their own. */
    public Process addWorker(int core) throws IOException {
        boolean pinned = Files.isExecutable(Path.of("/usr/bin/taskset"))
                && core < Runtime.getRuntime().availableProcessors();
        return start(
                pinned ? List.of("/usr/bin/taskset", "-c", Integer.toString(core)) : List.of(),
                "Successfully registered with master",
                "org.apache.spark.deploy.worker.Worker",
                "--host",
                "127.0.0.1",
                "--webui-port",
                "0",
                "--cores",
                "1",
                "--memory",
                "1g",
                "--work-dir",
                home.resolve("work" + processes.size()).toString(),
                address);
    }

    private Process start(List<String> prefix, String ready, String... arguments) throws IOException {
        Path log = home.resolve(processes.size() + ".log");
        ProcessBuilder builder = java("-Xmx256m", arguments);
        builder.command().addAll(0, prefix);
        Process process =
                builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        processes.add(process);
        await(process, log, ready);
        return process;
    }

    private ProcessBuilder java(String heap, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                heap,
                "@" + root.resolve("store-spark/src/main/jvm/options"),
                "-Dspark.master.rest.enabled=false",
                "-cp",
                home.resolve("jars") + "/*"));
        command.addAll(List.of(arguments));
        return onLoopback(new ProcessBuilder(command));
    }

    private ProcessBuilder onLoopback(ProcessBuilder builder) {
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME", home.toString(),
                        "SPARK_SCALA_VERSION", "2.13",
                        "SPARK_LOCAL_IP", "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME", "127.0.0.1",
                        "SPARK_LOCAL_DIRS", home.resolve("local").toString(),
                        "AWS_EC2_METADATA_DISABLED", "true",
                        "JAVA_OPTS", "-Xmx1g"));
        return builder;
    }

    /** Waits until a process has written something to its log. */
    public static void await(Process process, Path log, String regex) throws IOException {
        java.util.regex.Pattern wanted = java.util.regex.Pattern.compile(regex);
        for (long end = System.nanoTime() + PATIENCE.toNanos();
                !wanted.matcher(Files.readString(log, StandardCharsets.ISO_8859_1))
                        .find(); ) {
            if (!process.isAlive() || System.nanoTime() > end) {
                throw new IOException(
                        log + " does not have '" + regex + "': " + Files.readString(log, StandardCharsets.ISO_8859_1));
            }
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
        }
    }

    /** {@code ./thence-spark} on this cluster, with executors of 1 GB. */
    public ProcessBuilder thenceSpark(Object... arguments) {
        return onLoopback(command(
                root.resolve("thence-spark"),
                List.of("--master", address, "--conf", "spark.executor.memory=1g"),
                arguments));
    }

    /** The same by Spark's own {@code spark-submit}, with the jar. */
    public ProcessBuilder sparkSubmit(Object... arguments) {
        ProcessBuilder builder = java(
                "-Xmx1g",
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                address,
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.serializer=org.apache.spark.serializer.KryoSerializer",
                root.resolve("store-spark/target/quick/thence-spark.jar").toString());
        Stream.of(arguments).map(Object::toString).forEach(builder.command()::add);
        return builder;
    }

    static ProcessBuilder command(Path program, List<String> options, Object... arguments) {
        return new ProcessBuilder(Stream.of(Stream.of(program), options.stream(), Stream.of(arguments))
                .flatMap(words -> words.map(Object::toString))
                .collect(Collectors.toList()));
    }

    /** Runs a command that must succeed, and gives what it prints. */
    public static String output(ProcessBuilder command) throws IOException {
        Path errors = Files.createTempFile("thence", ".log");
        try {
            Process process = (command.redirectError().equals(ProcessBuilder.Redirect.PIPE)
                            ? command.redirectError(errors.toFile())
                            : command)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(
                        String.join(" ", command.command()) + " failed: " + output + Files.readString(errors));
            }
            return output;
        } finally {
            Files.delete(errors);
        }
    }

    /** Ends a process and those that it has started, with no warning to any of them. */
    public static void kill(Process process) {
        List<ProcessHandle> all = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    @Override
    public void close() {
        processes.forEach(LocalCluster::kill);
    }
}
