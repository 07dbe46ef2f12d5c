package dev.thence.http.exchange;

import dev.thence.limit.Cancellation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/**
 * A response's body. The first part is held back, so that an early failure can still get its own status, and a short
 * answer goes out in one write with its length. A longer one is streamed, and only {@link #finish} ends it properly.
 */
final class ResponseBody extends OutputStream {
    private static final int HELD = 1 << 16;
    private static final int WORTH_COMPRESSING = 256;

    /** Bytes that can be sent without being copied first. */
    private static final class Held extends ByteArrayOutputStream {
        ByteBuffer content() {
            return ByteBuffer.wrap(buf, 0, count);
        }
    }

    private final Response response;
    private final boolean gzip;
    private final Held held = new Held();
    private @Nullable OutputStream stream;

    private final SlowClientTimer transfer;
    private final Cancellation cancellation;
    private final boolean headOnly;

    /** The cancellation is checked before each part of a long reply, and may end it by throwing. */
    ResponseBody(
            Response response, SlowClientTimer transfer, Cancellation cancellation, boolean headOnly, boolean gzip) {
        this.transfer = transfer;
        this.cancellation = cancellation;
        this.headOnly = headOnly;
        this.response = response;
        this.gzip = gzip;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        held.write(bytes, offset, length);
        if (held.size() >= HELD) {
            send(false);
        }
    }

    /** Sends what is held. A writer's own calls of {@link #flush} do not, so that an early failure still gets its status. */
    void push() throws IOException {
        send(true);
    }

    private void send(boolean atOnce) throws IOException {
        cancellation.check();
        transfer.begin(SlowClientTimer.State.WRITING);
        try {
            stream = stream == null ? encoded(Content.Sink.asOutputStream(response)) : stream;
            held.writeTo(stream);
            if (atOnce && (gzip || held.size() == 0)) {
                stream.flush();
            }
        } finally {
            transfer.end(held.size());
        }
        held.reset();
    }

    private OutputStream encoded(OutputStream out) throws IOException {
        if (!gzip) {
            return out;
        }
        response.getHeaders().put("Content-Encoding", "gzip");
        return new GZIPOutputStream(out, HELD, true) {
            {
                def.setLevel(Deflater.BEST_SPEED);
            }
        };
    }

    void finish() throws IOException {
        transfer.begin(SlowClientTimer.State.WRITING);
        try {
            if (headOnly && stream == null && held.size() == 0) {
                // The body was not made, so its length is not known. Sending the headers early keeps Jetty from saying
                // 0.
                Content.Sink.write(response, false, ByteBuffer.allocate(0));
            }
            writeRest();
        } finally {
            transfer.end(0);
        }
    }

    private void writeRest() throws IOException {
        if (stream != null) {
            held.writeTo(stream);
            stream.close();
            return;
        }
        Held body = held;
        if (gzip && held.size() >= WORTH_COMPRESSING) {
            body = new Held();
            try (OutputStream out = encoded(body)) {
                held.writeTo(out);
            }
        }
        Content.Sink.write(response, true, body.content());
    }
}
