package dev.thence.http.exchange;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The receipts of the workbench's requests, by the random keys that it sends with them. A key is good for one write, so a browser
 * that sends a request again by itself changes nothing twice.
 */
public final class Receipts {
    /** Tells one run of a server from the next, which has none of its receipts. */
    public final String run = UUID.randomUUID().toString();

    private static final String HEADER = "Thence-Receipt";
    private static final Pattern KEY = Pattern.compile("[0-9a-f]{32}");
    private static final int MAX_KEPT = 2000;

    private final Cache<String, Receipt> byKey =
            CacheBuilder.newBuilder().maximumSize(MAX_KEPT).build();

    /** Starts the receipt of a request that asks for one. */
    public synchronized void open(Exchange exchange) {
        String key = exchange.header(HEADER);
        if (key.isEmpty()) {
            return;
        }
        Receipt earlier = byKey.getIfPresent(checked(key));
        if (earlier != null && earlier.barsRepeat()) {
            throw new HttpException(409, "this request has come before, or has been given up");
        }
        exchange.receipt = new Receipt(exchange);
        byKey.put(key, exchange.receipt);
    }

    /** The failure is empty if there was none. Of a read that has succeeded there is nothing to tell. */
    public void close(Exchange exchange, int status, String failure) {
        Receipt receipt = exchange.receipt;
        if (receipt != null) {
            receipt.end(status, failure);
            if (failure.isEmpty() && !receipt.isOfWrite()) {
                byKey.invalidate(exchange.header(HEADER));
            }
        }
    }

    private static String checked(String key) {
        if (!KEY.matcher(key).matches()) {
            throw new HttpException(400, "the key of a receipt is 32 hexadecimal digits");
        }
        return key;
    }

    /** {@code GET} gives a receipt, and {@code DELETE} cancels its request first. */
    public void handle(Exchange exchange, String key) throws IOException {
        exchange.allow("GET", "DELETE");
        Receipt receipt;
        synchronized (this) {
            receipt = byKey.asMap().computeIfAbsent(checked(key), absent -> new Receipt(null));
        }
        if (!exchange.isRead()) {
            receipt.cancel();
        }
        exchange.setHeader("Cache-Control", "no-store");
        try (JsonGenerator json = exchange.json()) {
            json.writeStartObject();
            json.writeStringField("run", run);
            receipt.write(json);
            json.writeEndObject();
        }
    }
}
