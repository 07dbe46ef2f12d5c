package dev.thence.http.store;

import com.google.common.base.Enums;
import dev.thence.catalog.Catalog;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.Need;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.job.Job;
import dev.thence.job.JobContext;
import dev.thence.job.remote.JobProtocol;
import dev.thence.limit.Cancellation;
import dev.thence.request.ClassifiedFailure;
import dev.thence.storage.file.StoreDirectory;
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
        return exchange.method().equals("POST") && exchange.mediaType().equals(JobProtocol.MEDIA_TYPE);
    }

    /** A pass is good for one command, on the store whose folder it was left in. */
    public static void redeemPass(Exchange exchange, RequestPath address, Catalog catalog) {
        String pass = exchange.header(JobProtocol.PASS);
        exchange.fromOwner = !pass.isEmpty()
                && isAsked(exchange)
                && address.isRdf4j()
                && catalog.open().stream()
                        .anyMatch(hosted -> hosted.name().equals(address.store())
                                && hosted.addressFile().redeem(pass));
    }

    /** {@code load} creates its store, here as anywhere. */
    public static void createIfNeeded(Exchange exchange, String store, Catalog catalog, AccessControl access) {
        if (isAsked(exchange)
                && effect(exchange) == Job.Effect.FILLS
                && catalog.only().isEmpty()
                && !catalog.has(store)) {
            access.gate().require(exchange, Need.MANAGE, store);
            catalog.create(store);
            exchange.ownsNewStore = true;
        }
    }

    /**
     * Removes the store that was created for a command, if the command has failed and nobody else has written to it.
     */
    public static void removeIfUnused(Exchange exchange, String store, Catalog catalog) {
        if (exchange.ownsNewStore
                && catalog.has(store)
                && catalog.get(store).store().lastCommit() == 0) {
            catalog.delete(store);
        }
    }

    public static Job.Effect effect(Exchange exchange) {
        return Enums.getIfPresent(Job.Effect.class, exchange.header(JobProtocol.EFFECT))
                .toJavaUtil()
                .orElseThrow(() -> new HttpException(400, "the command does not say what its effect is"));
    }

    public static void handle(Exchange exchange, StoreContext storeContext) throws IOException {
        Job.Effect effect = effect(exchange);
        if (Need.of(effect) == Need.WRITE) {
            storeContext.commits().checkWrite(exchange);
        }
        Limits limits = storeContext.limits();
        boolean brief = effect == Job.Effect.READS || effect == Job.Effect.WRITES;
        exchange.restartClock(
                exchange.fromOwner || effect == Job.Effect.FOLLOWS
                        ? Duration.ZERO
                        : brief ? limits.timeout() : limits.uploadTimeout());
        List<Path> files = new ArrayList<>();
        boolean carries = effect == Job.Effect.READS_ALL || Need.of(effect) == Need.WRITE;
        try (InputStream body = carries
                ? exchange.body(limits.uploadBytes(), "--max-upload-size")
                : exchange.body(limits.requestBytes(), "--max-request-size")) {
            Job job = JobProtocol.readJob(body, length -> admit(exchange, length, limits));
            if (job.effect() != effect) {
                throw new HttpException(400, "the command has another effect than it says");
            }
            job.texts().forEach(text -> RequestText.admit(exchange, text, limits));
            JobProtocol.readAttachments(body, () -> {
                files.add(storeContext.store().newTemporary());
                return files.get(files.size() - 1);
            });
            exchange.rawBody().discard();
            run(exchange, storeContext, job, files);
        } finally {
            files.forEach(StoreDirectory::discard);
        }
    }

    private static void admit(Exchange exchange, long length, Limits limits) {
        if (length > Math.min(limits.requestBytes(), 1 << 30)) {
            throw new HttpException(
                    413,
                    "the command is longer than the limit of " + limits.requestBytes()
                            + " bytes, which --max-request-size sets");
        }
        exchange.meter().hold(4 * length);
    }

    private static void run(Exchange exchange, StoreContext storeContext, Job job, List<Path> attachments)
            throws IOException {
        exchange.watchClient();
        exchange.setType(JobProtocol.MEDIA_TYPE);
        JobProtocol.Reply reply = new JobProtocol.Reply(exchange.out());
        Cancellation allowed = storeContext.whileAllowed(exchange);
        JobContext.Following following = new JobContext.Following(
                () -> {
                    reply.sayAlive();
                    exchange.push();
                },
                storeContext.limits().heartbeat(),
                allowed);
        try {
            reply.end(job.run(new JobContext(
                    storeContext.hosted().sails(),
                    storeContext.sources(exchange),
                    exchange.budget,
                    attachments,
                    reply,
                    reply::note,
                    outcome -> storeContext.commits().wrote(exchange, outcome),
                    following)));
            exchange.ownsNewStore = false;
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            reply.end(
                    e instanceof HttpException
                            ? new ClassifiedFailure(ClassifiedFailure.Kind.FAILURE, String.valueOf(e.getMessage()))
                            : ClassifiedFailure.of(e));
        }
    }
}
