package dev.thence.http.exchange;

import dev.thence.catalog.CatalogException;
import dev.thence.request.Problem;
import dev.thence.store.ConflictException;

/** Ends a request with a status and a reason. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    public final int status;

    public Refusal(int status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    public static Refusal of(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return refusal;
            }
            if (cause instanceof ConflictException) {
                return new Refusal(409, String.valueOf(cause.getMessage()));
            }
            if (cause instanceof CatalogException obstacle) {
                return new Refusal(
                        switch (obstacle.reason()) {
                            case FIXED -> 403;
                            case MISSING -> 404;
                            case EXISTS -> 409;
                            case UNAVAILABLE -> 503;
                        },
                        String.valueOf(cause.getMessage()));
            }
        }
        Problem problem = Problem.of(failure);
        int status = switch (problem.kind()) {
            case BAD_INPUT -> 400;
            case FORBIDDEN -> 403;
            case FAILURE -> 500;
            case REMOTE -> 502;
            case OVER_LIMIT -> 503;
        };
        return new Refusal(status, problem.message());
    }
}
