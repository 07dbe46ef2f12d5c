package dev.thence.http;

import dev.thence.request.Problem;

/** Ends a request with a status and a reason. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    final int status;

    Refusal(int status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    static Refusal of(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return refusal;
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
