package dev.thence.benchmarks.application;

import com.google.common.primitives.Longs;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.function.LongConsumer;
import org.apache.commons.io.IOUtils;

/** One connection to a server on this machine. It adds less to a short request's time than the JDK's clients do. */
final class PlainClient implements AutoCloseable {
    private static final String LENGTH = "content-length:";

    private final Socket socket;
    private final BufferedReader in;

    PlainClient(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setTcpNoDelay(true);
        in = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.ISO_8859_1));
    }

    /** Sends a request, and reads the reply but for a body that is streamed. Each of the headers ends its line. */
    void send(String methodAndPath, String headers, String body) {
        try {
            socket.getOutputStream()
                    .write((methodAndPath + " HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: " + body.length() + "\r\n"
                                    + headers + "\r\n" + body)
                            .getBytes(StandardCharsets.ISO_8859_1));
            String status = line();
            if (!status.startsWith("HTTP/1.1 2")) {
                throw new IOException(methodAndPath + " got " + status);
            }
            int length = 0;
            for (String header = line(); !header.isEmpty(); header = line()) {
                if (header.regionMatches(true, 0, LENGTH, 0, LENGTH.length())) {
                    length = Integer.parseInt(header.substring(LENGTH.length()).strip());
                }
            }
            IOUtils.readFully(in, new char[length]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String line() throws IOException {
        String line = in.readLine();
        if (line == null) {
            throw new EOFException("the server has closed the connection");
        }
        return line;
    }

    /** Reads server-sent events until the connection closes, and gives the id of the last one in each read. */
    void listen(LongConsumer heard) {
        char[] buffer = new char[1 << 16];
        try {
            String rest = "";
            for (int length = in.read(buffer); length > 0; length = in.read(buffer)) {
                String text = rest + new String(buffer, 0, length);
                int end = text.lastIndexOf("\ndata: H id");
                int start = text.lastIndexOf("id: ", end);
                Long id = start < 0 ? null : Longs.tryParse(text.substring(start + "id: ".length(), end));
                if (id != null) {
                    heard.accept(id);
                }
                rest = text.substring(Math.max(0, text.length() - 64));
            }
        } catch (IOException e) {
            if (!socket.isClosed()) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
