package dev.thence.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** One Kafka node, broker and KRaft controller in one, as a process of its own that listens on loopback only. */
public final class LocalBroker implements AutoCloseable {
    /** The one account of the listener that asks for a password. */
    public static final String USER = "thence";

    private static final String HOST = "127.0.0.1";

    private final Path folder;
    private final int port;
    private final int guardedPort = freePort();
    private final String password = UUID.randomUUID().toString();
    private @Nullable Process process;

    /** Starts one that keeps its data in a folder. With the port 0, it takes a free one. */
    public LocalBroker(Path folder, int port) throws IOException, InterruptedException {
        this.folder = Files.createDirectories(folder).toAbsolutePath();
        this.port = port == 0 ? freePort() : port;
        writeSettings();
        Path identity = Files.createDirectories(this.folder.resolve("data")).resolve("meta.properties");
        if (!Files.exists(identity)) {
            Process format = java(
                    "kafka.tools.StorageTool",
                    "format",
                    "--cluster-id=" + Uuid.randomUuid(),
                    "--config",
                    settings().toString());
            if (format.waitFor() != 0) {
                throw failure();
            }
        }
        start();
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length < 1 || args.length > 2 || (args.length == 2 && !args[1].matches("\\d{1,5}"))) {
            System.err.println("usage: local-broker/run FOLDER [PORT]");
            System.exit(2);
        }
        LocalBroker broker = new LocalBroker(Path.of(args[0]), args.length == 2 ? Integer.parseInt(args[1]) : 9092);
        Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
        System.err.println("Kafka is at " + broker.address());
        System.exit(requireNonNull(broker.process).waitFor());
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private Path settings() {
        return folder.resolve("server.properties");
    }

    private void writeSettings() throws IOException {
        String controller = HOST + ":" + freePort();
        Properties settings = new Properties();
        settings.load(new StringReader("""
            node.id=1
            process.roles=broker,controller
            controller.listener.names=CONTROLLER
            listener.security.protocol.map=PLAINTEXT:PLAINTEXT,GUARDED:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT
            listener.name.guarded.sasl.enabled.mechanisms=PLAIN
            offsets.topic.replication.factor=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            transaction.state.log.num.partitions=1
            broker.heartbeat.interval.ms=500
            broker.session.timeout.ms=3000
            log.cleaner.dedupe.buffer.size=4000000
            """));
        settings.put("log.dirs", folder.resolve("data").toString());
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put(
                "listeners",
                "PLAINTEXT://" + address() + ",GUARDED://" + guardedAddress() + ",CONTROLLER://" + controller);
        settings.put(
                "listener.name.guarded.plain.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required user_" + USER + "=\"" + password
                        + "\";");
        try (OutputStream out = Files.newOutputStream(settings())) {
            settings.store(out, null);
        }
    }

    private Process java(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=info",
                "-Dorg.slf4j.simpleLogger.log.org.apache.kafka=warn",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("broker.log").toFile())
                .start();
    }

    private IOException failure() {
        return new IOException("the broker did not start. See " + folder.resolve("broker.log"));
    }

    /** Starts it again after {@link #close}, and returns once it serves. */
    public void start() throws IOException, InterruptedException {
        process = java("kafka.Kafka", settings().toString());
        for (int waited = 0;
                !new String(Files.readAllBytes(folder.resolve("broker.log")), UTF_8).contains("Kafka Server started");
                waited++) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS) || waited > 1200) {
                close();
                throw failure();
            }
        }
    }

    /** Such as {@code 127.0.0.1:9092}. */
    public String address() {
        return HOST + ":" + port;
    }

    /** The listener that takes SASL's PLAIN, with {@link #USER} and {@link #password}. */
    public String guardedAddress() {
        return HOST + ":" + guardedPort;
    }

    public String password() {
        return password;
    }

    /** Kills it, as a crash would. */
    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }
}
