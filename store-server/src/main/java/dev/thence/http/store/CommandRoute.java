package dev.thence.http.store;

import com.google.common.base.Enums;
import dev.thence.catalog.Catalog;
import dev.thence.http.exchange.Access;
import dev.thence.http.exchange.Address;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.Refusal;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.Site;
import dev.thence.job.Job;
import dev.thence.job.Session;
import dev.thence.job.Wire;
import dev.thence.request.Problem;
import dev.thence.storage.file.Folder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Runs the job of a command that has found its store served. Any of a store's addresses takes one. */
public final class CommandRoute {
    private CommandRoute() {}

    public static boolean isAsked(Exchange exchange) {
        return exchange.method().equals("POST") && exchange.mediaType().equals(Wire.MEDIA_TYPE);
    }

    /** A pass is good for one command, on the store whose folder it was left in. */
    public static void redeemPass(Exchange exchange, Address address, Catalog catalog) {
        String pass = exchange.header(Wire.PASS);
        exchange.fromOwner = !pass.isEmpty()
                && isAsked(exchange)
                && address.isRdf4j()
                && catalog.open().stream()
                        .anyMatch(hosted -> hosted.name().equals(address.store())
                                && hosted.doorplate().redeem(pass));
    }

    /** {@code load} creates its store, here as anywhere. */
    public static void createIfNeeded(Exchange exchange, String store, Catalog catalog, Access access) {
        if (isAsked(exchange)
                && effect(exchange) == Job.Effect.FILLS
                && catalog.only().isEmpty()
                && !catalog.has(store)) {
            access.checkWrite(exchange);
            catalog.create(store);
            exchange.ownsNewStore = true;
        }
    }

    /** Removes the store that was created for a command, if the command has failed and nobody else has written to it. */
    public static void removeIfUnused(Exchange exchange, String store, Catalog catalog) {
        if (exchange.ownsNewStore
                && catalog.has(store)
                && catalog.get(store).store().lastCommit() == 0) {
            catalog.delete(store);
        }
    }

    private static Job.Effect effect(Exchange exchange) {
        return Enums.getIfPresent(Job.Effect.class, exchange.header(Wire.EFFECT))
                .toJavaUtil()
                .orElseThrow(() -> new Refusal(400, "the command does not say what its effect is"));
    }

    public static void handle(Exchange exchange, Site site) throws IOException {
        Job.Effect effect = effect(exchange);
        authorise(exchange, site, effect);
        Limits limits = site.limits();
        boolean brief = effect == Job.Effect.READS || effect == Job.Effect.WRITES;
        exchange.restartClock(exchange.fromOwner ? Duration.ZERO : brief ? limits.timeout() : limits.uploadTimeout());
        List<Path> files = new ArrayList<>();
        boolean carries = effect == Job.Effect.WRITES || effect == Job.Effect.FILLS;
        try (InputStream body = carries
                ? exchange.body(limits.uploadBytes(), "--max-upload-size")
                : exchange.body(limits.requestBytes(), "--max-request-size")) {
            Job job = Wire.readJob(body, length -> admit(exchange, length, limits));
            if (job.effect() != effect) {
                throw new Refusal(400, "the command has another effect than it says");
            }
            job.texts().forEach(text -> RequestText.admit(exchange, text, limits));
            Wire.readAttachments(body, () -> {
                files.add(site.store().newTemporary());
                return files.get(files.size() - 1);
            });
            exchange.rawBody().discard();
            run(exchange, site, job, files);
        } finally {
            files.forEach(Folder::discard);
        }
    }

    private static void authorise(Exchange exchange, Site site, Job.Effect effect) {
        Access access = site.settings().access();
        switch (effect) {
            case READS, READS_ALL -> access.checkRead(exchange);
            case WRITES, FILLS -> site.commits().checkWrite(exchange);
            case COPIES -> access.checkAdministrator(exchange);
            case REWRITES -> access.checkWrite(exchange);
        }
    }

    private static void admit(Exchange exchange, long length, Limits limits) {
        if (length > Math.min(limits.requestBytes(), 1 << 30)) {
            throw new Refusal(
                    413,
                    "the command is longer than the limit of " + limits.requestBytes()
                            + " bytes, which --max-request-size sets");
        }
        exchange.meter().hold(4 * length);
    }

    private static void run(Exchange exchange, Site site, Job job, List<Path> attachments) throws IOException {
        exchange.watchClient();
        exchange.setType(Wire.MEDIA_TYPE);
        Wire.Reply reply = new Wire.Reply(exchange.out());
        try {
            reply.end(job.run(new Session(
                    site.hosted().sails(),
                    site.sources(exchange),
                    exchange.budget,
                    attachments,
                    reply,
                    reply::note,
                    outcome -> site.commits().wrote(exchange, outcome))));
            exchange.ownsNewStore = false;
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            reply.end(
                    e instanceof Refusal
                            ? new Problem(Problem.Kind.FAILURE, String.valueOf(e.getMessage()))
                            : Problem.of(e));
        }
    }
}
