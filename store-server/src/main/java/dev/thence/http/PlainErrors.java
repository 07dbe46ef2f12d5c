package dev.thence.http;

import static java.util.Objects.requireNonNullElse;

import dev.thence.http.exchange.Limits;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;

/** Words the refusals that Jetty makes before any route sees the request, in plain text like all the others. */
final class PlainErrors implements Request.Handler {
    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        int status = response.getStatus();
        String cause = String.valueOf(
                requireNonNullElse(request.getAttribute(ErrorHandler.ERROR_MESSAGE), HttpStatus.getMessage(status)));
        String text = status == HttpStatus.URI_TOO_LONG_414 || status == HttpStatus.REQUEST_HEADER_FIELDS_TOO_LARGE_431
                ? "the address and the headers are longer than the limit of " + Limits.HEADER_BYTES / 1024
                        + " KB. Send a long query with POST"
                : status >= 500
                        ? HttpStatus.getMessage(status)
                        : "the request is malformed: " + cause
                                + (cause.startsWith("Ambiguous URI") ? ". To name such a graph, use ?graph=IRI" : "");
        response.getHeaders().put("Content-Type", "text/plain; charset=utf-8");
        response.getHeaders().put("X-Content-Type-Options", "nosniff");
        // Jetty closes the connection, and a client that was not told would send its next request there.
        response.getHeaders().put("Connection", "close");
        Content.Sink.write(response, true, text + "\n", callback);
        return true;
    }
}
