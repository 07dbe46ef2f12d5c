package dev.thence.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.limit.Cancellation;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.store.Store;
import dev.thence.store.commit.FactFeed;
import dev.thence.store.commit.FeedPart;
import dev.thence.store.layer.Snapshot;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Writes the feed as RDF Patch, one patch for each commit, or as server-sent events that each hold one such patch. */
public final class FeedWriter {
    /**
     * Which changes are wanted, and how they are written. A null matches any term. Readers that ask alike share the work.
     *
     * @param store the identity that the commits' names have
     */
    private record Selection(
            UUID store,
            Regime regime,
            @Nullable Value subject,
            @Nullable Value predicate,
            @Nullable Value object,
            boolean asEvents) {
        boolean isNarrow() {
            return subject != null || predicate != null || object != null;
        }

        byte[] render(FeedPart part) {
            String start = asEvents ? "data: " : "";
            StringBuilder text = new StringBuilder();
            for (FeedPart.Line line : part.lines()) {
                Statement quad = line.quad();
                if (line.isOf(regime)
                        && matches(subject, quad.getSubject())
                        && matches(predicate, quad.getPredicate())
                        && matches(object, quad.getObject())) {
                    text.append(start).append(line.gained() ? 'A' : 'D');
                    Stream.of(quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getContext())
                            .filter(Objects::nonNull)
                            .forEach(term -> PatchText.append(text.append(' '), term));
                    text.append(" .\n");
                }
            }
            if (part.isFirst() && part.isLast() && (!text.isEmpty() || !isNarrow())) {
                text.insert(0, opening(part)).append(closing());
            }
            return text.toString().getBytes(UTF_8);
        }

        private static boolean matches(@Nullable Value wanted, Value term) {
            return wanted == null || wanted.equals(term);
        }

        String opening(FeedPart part) {
            String start = asEvents ? "data: " : "";
            return (asEvents ? "id: " + part.commit() + "\n" : "") + start + "H id "
                    + PatchText.id(store, part.commit()) + " .\n" + start + "H prev "
                    + PatchText.id(store, part.previous()) + " .\n" + start + "TX .\n";
        }

        String closing() {
            return asEvents ? "data: TC .\n\n" : "TC .\n";
        }
    }

    private final FactFeed.Reader feed;
    private final Selection selection;
    private final OutputStream out;

    /** Whether a commit of several parts has been begun, and not ended. */
    private boolean open;

    private long lastWritten;

    /** The terms are the subject, the predicate and the object, each in Turtle, or empty for any. */
    public FeedWriter(Store store, long since, Regime regime, List<String> terms, boolean asEvents, OutputStream out) {
        try (Snapshot snapshot = store.snapshot()) {
            List<@Nullable Value> wanted = new ArrayList<>();
            terms.forEach(text -> wanted.add(
                    text.isEmpty()
                            ? null
                            : QueryParser.term(
                                    text, Prefixes.usable(snapshot.summary().namespaces()))));
            this.selection = new Selection(
                    store.feed().state().identity(), regime, wanted.get(0), wanted.get(1), wanted.get(2), asEvents);
        }
        this.feed = store.factFeed().new Reader(since, regime);
        this.out = out;
        this.lastWritten = since;
    }

    /** Writes the commits up to one. */
    public void writeThrough(long commit, Cancellation cancellation) throws IOException {
        while (feed.done() < commit) {
            cancellation.check();
            for (FeedPart part : feed.next()) {
                if (part.commit() <= commit) {
                    write(part);
                }
            }
        }
    }

    private void write(FeedPart part) throws IOException {
        byte[] text = part.rendered(selection, selection::render);
        boolean whole = part.isFirst() && part.isLast();
        if (!whole && !open && (text.length > 0 || !selection.isNarrow())) {
            out.write(selection.opening(part).getBytes(UTF_8));
            open = true;
        }
        out.write(text);
        lastWritten = part.isLast() && (open || text.length > 0) ? part.commit() : lastWritten;
        if (open && part.isLast()) {
            out.write(selection.closing().getBytes(UTF_8));
            open = false;
        }
    }

    /**
     * Writes each commit as it comes, until the cancellation or the stream throws.
     *
     * @param send passes on what has been written
     * @param heartbeat how long it may send nothing, which keeps proxies from closing the connection
     */
    public void follow(Flushable send, Duration heartbeat, Cancellation cancellation) throws IOException {
        long sentAt = System.nanoTime() - heartbeat.toNanos();
        for (long sent = lastWritten; ; ) {
            cancellation.check();
            for (long goal = feed.latestCommit(); feed.done() < goal; cancellation.check()) {
                for (FeedPart part : feed.next()) {
                    write(part);
                }
            }
            boolean due = System.nanoTime() - sentAt >= heartbeat.toNanos();
            if (due && selection.asEvents && !open) {
                // An id with no data is no event, but a client that reconnects then skips the commits that had nothing
                // for it.
                out.write((feed.done() > lastWritten ? "id: " + feed.done() + "\n\n" : ":\n\n").getBytes(UTF_8));
            }
            if (due || lastWritten != sent) {
                send.flush();
                sent = lastWritten;
                sentAt = System.nanoTime();
            }
            try {
                feed.await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new StoreException("the feed was interrupted", e);
            }
        }
    }
}
