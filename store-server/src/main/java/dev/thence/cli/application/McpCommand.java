package dev.thence.cli.application;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.cli.console.StoreHandle;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.console.Terminal;
import dev.thence.job.Job;
import dev.thence.mcp.AgentServer;
import dev.thence.remote.OutboundClient;
import dev.thence.sparql.budget.Budget;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Serves an agent on standard input and output, with one message on each line. */
@Command(
        name = "mcp",
        description = "Let an agent use a store by the Model Context Protocol, on standard input and output.")
public final class McpCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Option(names = "--write", description = "Give the agent a tool for updates too.")
    private boolean write;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long a tool may work on a store that is not served. Default: ${DEFAULT-VALUE}.")
    private int timeout = 60;

    @Override
    public Integer call() throws IOException {
        open(store, false).close();
        AgentServer server = new AgentServer();
        BufferedReader messages =
                new BufferedReader(new InputStreamReader(terminal().in(), UTF_8));
        for (String message = messages.readLine(); message != null; message = messages.readLine()) {
            Optional<String> reply = message.isBlank()
                    ? Optional.empty()
                    : server.answer(message, new AgentServer.Session(write, null, this::run))
                            .text();
            if (reply.isPresent()) {
                terminal().print(reply.get());
                terminal().out().flush();
            }
        }
        return DONE;
    }

    /** The store is open only while a tool works, so other commands can use it in between. An agent reaches no file and no other server. */
    private void run(Job job, OutputStream out, Consumer<String> notes) throws IOException {
        Budget limited = Budget.within(budget());
        limited.shorten(Duration.ofSeconds(timeout));
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        Terminal quiet = new Terminal(
                InputStream.nullInputStream(),
                out,
                new PrintStream(said, true, UTF_8),
                terminal().environment(),
                false);
        try (StoreHandle handle = StoreHandle.to(
                store, false, quiet, limited, () -> OutboundClient.allowing(List.of(), Duration.ofSeconds(timeout)))) {
            handle.run(job, List.of(), out);
        }
        said.toString(UTF_8).lines().forEach(notes);
    }
}
