package dev.thence.http;

import dev.thence.InputException;
import java.time.Duration;

/**
 * What one request may ask of the server.
 *
 * @param timeout how long a query or update may run; zero for no limit
 * @param requestBytes the length of a query or update
 * @param uploadBytes the size of an upload, or of a document that LOAD fetches
 * @param depth how deeply brackets may nest in SPARQL
 * @param queries how many queries and writes may run at once
 */
public record Limits(Duration timeout, long requestBytes, long uploadBytes, int depth, int queries) {
    public Limits {
        if (timeout.isNegative() || requestBytes < 1 || uploadBytes < 1 || depth < 1 || queries < 1) {
            throw new InputException("limits must be above zero");
        }
    }
}
