package dev.thence.cli.option;

import dev.thence.InputException;
import dev.thence.cli.console.Terminal;
import dev.thence.replica.Primary;
import dev.thence.replica.Replica;
import dev.thence.replica.ReplicationLoop;
import dev.thence.replica.Topic;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code serve} that tie its store to a Kafka topic. */
public final class ReplicationOptions {
    @Option(
            names = "--publish",
            paramLabel = "URL",
            description = "Be the primary: send each commit to kafka://HOST:PORT/TOPIC. A replica takes over.")
    private @Nullable String publish;

    @Option(
            names = "--follow",
            paramLabel = "URL",
            description = "Be a read-only replica of the primary that publishes to this topic.")
    private @Nullable String follow;

    @Option(
            names = "--wait-for-kafka",
            description = "With --publish, answer a write only once Kafka has acknowledged it.")
    private boolean synchronous;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "A properties file of settings for Kafka's clients, such as TLS and SASL.")
    private @Nullable Path settings;

    /** The topic, or null if there is none. Refuses options that do not go together. */
    public @Nullable Topic topic(boolean loads, Terminal terminal) {
        if (follow != null && (publish != null || loads)) {
            throw new InputException(
                    "--follow makes a read-only replica, so it cannot go with --publish, --load or --maintain");
        }
        if (publish == null && (synchronous || (follow == null && settings != null))) {
            throw new InputException(
                    synchronous ? "--wait-for-kafka needs --publish" : "--kafka-config needs --publish or --follow");
        }
        String url = publish == null ? follow : publish;
        return url == null ? null : new Topic(url, settings, terminal::warn);
    }

    /** The replication loop, not yet started, or null if there is no topic. */
    public @Nullable ReplicationLoop replicationLoop(Store store, @Nullable Topic topic, Terminal terminal) {
        if (topic == null) {
            if (store.feed().state().role() == ReplicationState.Role.PRIMARY) {
                terminal.warn(
                        "this store is a primary, so it keeps its changes until it is served with --publish again. The command detach ends that");
            }
            return null;
        }
        Consumer<String> log = line -> terminal.err().println(Terminal.printable(line));
        return publish == null ? new Replica(store, topic, log) : new Primary(store, topic, synchronous, log);
    }
}
