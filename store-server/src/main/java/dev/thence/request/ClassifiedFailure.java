package dev.thence.request;

import dev.thence.InputException;
import dev.thence.ReadOnlyException;
import dev.thence.StoreException;
import dev.thence.limit.LimitException;
import dev.thence.remote.OutboundClient;
import dev.thence.sparql.budget.Budget;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.jspecify.annotations.Nullable;

/**
 * A failure, classified by whether the request, a limit, another server or the store caused it, with a message for the
 * person who made the request.
 */
public record ClassifiedFailure(ClassifiedFailure.Kind kind, String message) {
    /** Why a request failed. */
    public enum Kind {
        BAD_INPUT,
        /** It named an address that is not on the allow-list, or wrote to a store that takes no writes. */
        FORBIDDEN,
        /** It ran out of time or memory. */
        OVER_LIMIT,
        /** Another server that it named failed. */
        REMOTE,
        /** The store, the machine or this program failed. */
        FAILURE
    }

    /** Carries a failure that is classified and worded already, such as one from a server. */
    public static final class Reported extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final Kind kind;

        public Reported(ClassifiedFailure problem) {
            super(problem.message);
            kind = problem.kind;
        }
    }

    public static ClassifiedFailure of(Throwable failure) {
        ClassifiedFailure found = null;
        // Libraries wrap what they catch, so the innermost cause that is understood says the most.
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            ClassifiedFailure understood = understand(cause);
            found = understood == null
                            || (found != null && found.kind == Kind.REMOTE && understood.kind == Kind.BAD_INPUT)
                    ? found
                    : understood;
        }
        return found == null
                ? new ClassifiedFailure(
                        Kind.FAILURE,
                        failure instanceof IOException || failure instanceof UncheckedIOException
                                ? String.valueOf(failure.getMessage())
                                : "internal error: " + failure)
                : found;
    }

    private static @Nullable ClassifiedFailure understand(Throwable cause) {
        String message = String.valueOf(cause.getMessage());
        if (cause instanceof Reported reported) {
            return new ClassifiedFailure(reported.kind, message);
        }
        if (cause instanceof OutboundClient.NotAllowedException || cause instanceof ReadOnlyException) {
            return new ClassifiedFailure(Kind.FORBIDDEN, message);
        }
        if (cause instanceof OutboundClient.FailedException) {
            return new ClassifiedFailure(Kind.REMOTE, message);
        }
        if (cause instanceof InputException
                || cause instanceof MalformedQueryException
                || cause instanceof RDFParseException) {
            return new ClassifiedFailure(Kind.BAD_INPUT, message);
        }
        if (cause instanceof StackOverflowError) {
            return new ClassifiedFailure(
                    Kind.BAD_INPUT, "the request is nested or chained too deeply, or a regular expression in it is");
        }
        if (cause instanceof QueryInterruptedException
                || cause instanceof Budget.TooLargeException
                || cause instanceof LimitException) {
            return new ClassifiedFailure(Kind.OVER_LIMIT, message);
        }
        if (cause instanceof OutOfMemoryError) {
            return new ClassifiedFailure(Kind.OVER_LIMIT, "out of memory. Raise the heap with -Xmx in JAVA_OPTS");
        }
        return cause instanceof StoreException ? new ClassifiedFailure(Kind.FAILURE, message) : null;
    }
}
