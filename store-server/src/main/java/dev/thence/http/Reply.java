package dev.thence.http;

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
final class Reply extends OutputStream {
    private static final int HELD = 1 << 16;
    private static final int WORTH_COMPRESSING = 256;

    private final Response response;
    private final boolean gzip;
    private final ByteArrayOutputStream held = new ByteArrayOutputStream();
    private @Nullable OutputStream stream;

    Reply(Response response, boolean gzip) {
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
            stream = stream == null ? encoded(Content.Sink.asOutputStream(response)) : stream;
            held.writeTo(stream);
            held.reset();
        }
    }

    private OutputStream encoded(OutputStream out) throws IOException {
        if (!gzip) {
            return out;
        }
        response.getHeaders().put("Content-Encoding", "gzip");
        return new GZIPOutputStream(out, HELD) {
            {
                def.setLevel(Deflater.BEST_SPEED);
            }
        };
    }

    void finish() throws IOException {
        if (stream != null) {
            held.writeTo(stream);
            stream.close();
            return;
        }
        ByteArrayOutputStream body = held;
        if (gzip && held.size() >= WORTH_COMPRESSING) {
            body = new ByteArrayOutputStream();
            try (OutputStream out = encoded(body)) {
                held.writeTo(out);
            }
        }
        Content.Sink.write(response, true, ByteBuffer.wrap(body.toByteArray()));
    }
}
