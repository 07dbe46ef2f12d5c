package dev.thence.http.exchange;

import com.google.common.collect.Comparators;
import dev.thence.InputException;
import java.time.Duration;

/**
 * What one request may ask of the server.
 *
 * @param timeout how long a request may take; zero for no limit
 * @param uploadTimeout the same for a write of the Graph Store Protocol
 * @param idle how long a client may keep the server waiting
 * @param requestBytes the length of a query or update
 * @param uploadBytes the size of an upload, or of a document that LOAD fetches
 * @param depth how deeply brackets may nest in SPARQL
 * @param queries how many queries and writes may run at once
 */
public record Limits(
        Duration timeout,
        Duration uploadTimeout,
        Duration idle,
        long requestBytes,
        long uploadBytes,
        int depth,
        int queries) {
    /** Room for the long queries that clients send with GET. */
    public static final int HEADER_BYTES = 1 << 18;

    /**
     * While the server is at its limit of requests, one whose client has stalled for this long is cut off to make room.
     */
    private static final Duration IDLE_WHEN_FULL = Duration.ofSeconds(5);

    public Limits {
        if (timeout.isNegative()
                || idle.toMillis() < 1
                || requestBytes < 1
                || uploadBytes < 1
                || depth < 1
                || queries < 1) {
            throw new InputException("limits must be above zero");
        }
    }

    public Limits(Duration timeout, long requestBytes, long uploadBytes, int depth, int queries) {
        this(timeout, timeout, Duration.ofMinutes(1), requestBytes, uploadBytes, depth, queries);
    }

    /** For how long a reply that stays open may send nothing. */
    public Duration heartbeat() {
        return Comparators.min(Duration.ofSeconds(15), idle.dividedBy(2));
    }

    public Duration idle(boolean full) {
        return full && idle.compareTo(IDLE_WHEN_FULL) > 0 ? IDLE_WHEN_FULL : idle;
    }
}
