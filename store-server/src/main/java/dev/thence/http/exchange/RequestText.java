package dev.thence.http.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.sparql.parse.QueryParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** SPARQL or rules in a request, within the limits on size and depth. */
public final class RequestText {
    /** Most requests have fewer bytes. */
    private static final int SMALL = 1024;

    private RequestText() {}

    /** Decodes UTF-8, and refuses what is not. */
    static String decode(byte[] bytes, int length) throws CharacterCodingException {
        String text = new String(bytes, 0, length, UTF_8);
        // The quick way puts this character in the place of bad bytes.
        return text.indexOf('\uFFFD') < 0
                ? text
                : UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length)).toString();
    }

    /** Reads the body. */
    public static String of(Exchange exchange, Limits limits) throws IOException {
        Charset charset = exchange.charset();
        if (charset != null && !UTF_8.equals(charset)) {
            throw new HttpException(415, "SPARQL must be sent as UTF-8");
        }
        // The bytes, their copy, the characters and the string are all there for a moment.
        ByteArrayOutputStream body = new ByteArrayOutputStream(SMALL);
        try (InputStream in = exchange.body(Math.min(limits.requestBytes(), 1 << 30), "--max-request-size")) {
            byte[] part = new byte[SMALL];
            for (int length = in.read(part); length >= 0; length = in.read(part)) {
                exchange.meter().hold(4L * length);
                body.write(part, 0, length);
            }
        }
        try {
            String text = decode(body.toByteArray(), body.size());
            exchange.meter().hold(-3L * body.size());
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new HttpException(400, "SPARQL must be sent as UTF-8");
        }
    }

    /** Refuses a text that is past a limit, and otherwise lets an administrator see it. */
    public static void admit(Exchange exchange, String text, Limits limits) {
        if (text.length() > limits.requestBytes()) {
            throw new HttpException(
                    413,
                    "the query is longer than the limit of " + limits.requestBytes()
                            + " bytes, which --max-request-size sets");
        }
        exchange.sparql = text;
        if (QueryParser.nestsDeeperThan(text, limits.depth())) {
            throw new HttpException(
                    400, "brackets nest deeper than the limit of " + limits.depth() + ", which --max-depth sets");
        }
    }
}
