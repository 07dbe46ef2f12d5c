package dev.thence.cli;

import dev.thence.cli.console.Subcommand;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** SIGTERM and SIGINT. The JVM waits for the command to stop, and reports a clean stop as a success. */
final class ShutdownSignal implements AutoCloseable {
    private final CompletableFuture<Boolean> received = new CompletableFuture<>();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();

    /** Starts to catch them, and gives what completes on the first. */
    CompletableFuture<?> listen() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            // If the command has ended by itself, the JVM has its status already.
            if (!status.isDone()) {
                received.complete(true);
                Runtime.getRuntime()
                        .halt(status.completeOnTimeout(Thence.FAILED, 1, TimeUnit.MINUTES)
                                .join());
            }
        }));
        return received;
    }

    void stoppedCleanly() {
        status.complete(Subcommand.DONE);
    }

    @Override
    public void close() {
        status.complete(Thence.FAILED);
    }
}
