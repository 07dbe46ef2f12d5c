package dev.thence.http.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Joiner;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.thence.Regime;
import dev.thence.quad.Scan;
import dev.thence.store.Store;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/**
 * Conditional requests, by section 13 of RFC 9110. A tag is a state of the resource, then a hyphen, then what tells
 * that state's representations apart. A write compares the state alone, so a tag that came with any format will do.
 *
 * @param states the names of the state that the resource is in. A reply gives the first. None, if it has no
 *     representation
 * @param isEmpty whether it holds nothing, so that a write with {@code If-None-Match: *} replaces nothing
 */
public record EntityTags(List<String> states, boolean isEmpty) {
    /** Of a resource that is not there. */
    public static final EntityTags ABSENT = new EntityTags(List.of(), true);
    /** Of a resource that has no tags, so that none can match. */
    public static final EntityTags UNTAGGED = new EntityTags(List.of(""), false);

    private static final Pattern TAG = Pattern.compile("(W/)?\"([^\"]*)\"");
    /** A graph whose scan passes more rows is not worth reading for its tag. */
    private static final int MAX_HASHED_ROWS = 50_000;

    public static EntityTags ofText(String text) {
        return new EntityTags(List.of(hash(text).toString()), text.isEmpty());
    }

    public static EntityTags ofMap(Map<String, String> map) {
        return ofText(Joiner.on('\n').withKeyValueSeparator(' ').join(new TreeMap<>(map)));
    }

    /** Of all the store's triples. Every commit changes it. */
    public static EntityTags ofDataset(Store store, Snapshot snapshot) {
        return new EntityTags(
                List.of(commit(store, snapshot)), snapshot.summary().asserted() == 0);
    }

    /**
     * Of one graph's asserted triples, where null is the unnamed graph. Unless the graph is large, changes to others
     * leave it as it is.
     */
    public static EntityTags ofGraph(Store store, Snapshot snapshot, @Nullable IRI graph) {
        if (graph != null && !snapshot.hasGraph(snapshot.dictionary().id(graph))) {
            return ABSENT;
        }
        Scan triples =
                new QuadPattern(null, null, null, Collections.singletonList(graph), Regime.SIMPLE).scan(snapshot);
        if (triples.range().rows() > MAX_HASHED_ROWS) {
            return new EntityTags(List.of(commit(store, snapshot)), !triples.next());
        }
        // Terms are hashed, and summed in any order, as a replica gives them other ids.
        long sum = 0;
        boolean empty = true;
        for (; triples.next(); empty = false) {
            Hasher triple = Hashing.murmur3_128().newHasher();
            for (int place = 0; place < 3; place++) {
                triple.putUnencodedChars(
                                snapshot.dictionary().term(triples.get(place)).toString())
                        .putChar('\n');
            }
            sum += triple.hash().asLong();
        }
        return new EntityTags(List.of(Long.toHexString(sum), commit(store, snapshot)), empty);
    }

    private static String commit(Store store, Snapshot snapshot) {
        return hash(store.feed().state().identity()) + "." + snapshot.summary().commit();
    }

    private static HashCode hash(Object text) {
        return Hashing.farmHashFingerprint64().hashString(text.toString(), UTF_8);
    }

    static boolean isConditional(Exchange exchange) {
        return !exchange.header("If-Match").isEmpty()
                || !exchange.header("If-None-Match").isEmpty();
    }

    /** Refuses a write whose condition does not hold. The tags are worked out only if it has one. */
    public static void checkWrite(Exchange exchange, Supplier<EntityTags> current) {
        if (!isConditional(exchange)) {
            return;
        }
        EntityTags tags = current.get();
        tags.checkMatch(exchange);
        String unwanted = exchange.header("If-None-Match").strip();
        if (unwanted.equals("*")
                ? !tags.isEmpty
                : TAG.matcher(unwanted).results().anyMatch(tags::isCurrent)) {
            throw new HttpException(412, "this exists already, and If-None-Match forbids that. Nothing was changed");
        }
    }

    private void checkMatch(Exchange exchange) {
        String wanted = exchange.header("If-Match").strip();
        boolean holds = wanted.equals("*")
                ? !states.isEmpty()
                : wanted.isEmpty()
                        || TAG.matcher(wanted).results().anyMatch(tag -> tag.group(1) == null && isCurrent(tag));
        if (!holds) {
            throw new HttpException(
                    412, "this is not as If-Match says: it has changed since, or is not there. Nothing was changed");
        }
    }

    private boolean isCurrent(MatchResult tag) {
        return states.stream()
                .anyMatch(state -> !state.isEmpty() && tag.group(2).startsWith(state + "-"));
    }

    /** Gives the reply the tag of one representation, and returns that. */
    public String send(Exchange exchange, Object representation) {
        String tag = states.get(0) + "-"
                + Integer.toHexString(
                        hash(representation + " " + exchange.takesGzip()).asInt());
        exchange.setHeader("ETag", '"' + tag + '"');
        return tag;
    }

    /**
     * Tags the reply to a read, and says whether it needs a body. It does not if the client has this representation
     * already.
     */
    public boolean needsBody(Exchange exchange, Object representation) {
        checkMatch(exchange);
        String tag = send(exchange, representation);
        String held = exchange.header("If-None-Match").strip();
        if (held.equals("*")
                || TAG.matcher(held).results().anyMatch(each -> each.group(2).equals(tag))) {
            exchange.setStatus(304);
            return false;
        }
        return true;
    }
}
