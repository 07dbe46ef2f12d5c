package dev.thence.http.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import dev.thence.InputException;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Need;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.job.Job;
import dev.thence.job.JobContext;
import dev.thence.mcp.AgentServer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** {@code /mcp}: the Model Context Protocol's streamable HTTP, with no sessions and with each reply in JSON. */
public final class McpRoute {
    /** Most servers never need it, and it is slow to load. */
    private final Supplier<AgentServer> server = Suppliers.memoize(AgentServer::new);

    public void handle(Exchange exchange, StoreContext storeContext) throws IOException {
        exchange.allow("POST");
        String message = RequestText.of(exchange, storeContext.limits());
        exchange.watchClient();
        boolean mayWrite = storeContext.settings().agentsMayWrite()
                && storeContext
                        .gate()
                        .allows(exchange, Need.WRITE, storeContext.hosted().name());
        AgentServer.Reply reply = server.get()
                .answer(
                        message,
                        new AgentServer.Session(
                                mayWrite,
                                storeContext.settings().regime(),
                                (job, out, notes) -> run(exchange, storeContext, job, out, notes)));
        exchange.setStatus(reply.isMalformed() ? 400 : reply.text().isEmpty() ? 202 : 200);
        if (reply.text().isPresent()) {
            exchange.setType("application/json");
            exchange.out().write(reply.text().get().getBytes(UTF_8));
        }
    }

    private static void run(
            Exchange exchange, StoreContext storeContext, Job job, OutputStream out, Consumer<String> notes)
            throws IOException {
        try {
            storeContext
                    .gate()
                    .require(
                            exchange,
                            Need.of(job.effect()),
                            storeContext.hosted().name());
            if (Need.of(job.effect()) == Need.WRITE) {
                storeContext.commits().checkWrite(exchange);
            }
            job.texts().forEach(text -> RequestText.admit(exchange, text, storeContext.limits()));
            job.run(new JobContext(
                    storeContext.hosted().sails(),
                    storeContext.sources(exchange),
                    exchange.budget,
                    List.of(),
                    out,
                    notes,
                    outcome -> storeContext.commits().wrote(exchange, outcome),
                    null));
        } catch (HttpException refusal) {
            throw new InputException(String.valueOf(refusal.getMessage()));
        }
    }
}
