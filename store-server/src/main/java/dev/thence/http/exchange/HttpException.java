package dev.thence.http.exchange;

import dev.thence.ChangesGoneException;
import dev.thence.catalog.CatalogException;
import dev.thence.request.ClassifiedFailure;
import dev.thence.shacl.keep.RefusedCommitException;
import dev.thence.store.ConflictException;

/** Ends a request with a status and a reason. */
public final class HttpException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public final int status;

    public HttpException(int status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    public static HttpException of(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof HttpException refusal) {
                return refusal;
            }
            if (cause instanceof ChangesGoneException) {
                return new HttpException(410, String.valueOf(cause.getMessage()));
            }
            if (cause instanceof ConflictException || cause instanceof RefusedCommitException) {
                return new HttpException(409, String.valueOf(cause.getMessage()));
            }
            if (cause instanceof CatalogException obstacle) {
                return new HttpException(
                        switch (obstacle.reason()) {
                            case FIXED -> 403;
                            case MISSING -> 404;
                            case EXISTS -> 409;
                            case UNAVAILABLE -> 503;
                        },
                        String.valueOf(cause.getMessage()));
            }
        }
        ClassifiedFailure problem = ClassifiedFailure.of(failure);
        int status = switch (problem.kind()) {
            case BAD_INPUT -> 400;
            case FORBIDDEN -> 403;
            case FAILURE -> 500;
            case REMOTE -> 502;
            case OVER_LIMIT -> 503;
        };
        return new HttpException(status, problem.message());
    }
}
