package dev.thence.http.exchange;

import java.time.Duration;

/**
 * Measures how long a client keeps the server waiting, while its request is read or its reply is written. Waiting adds
 * to a debt, and each byte transferred pays some of it off. So one limit on the debt sets both the longest pause and
 * the least rate.
 */
final class SlowClientTimer {
    static final int LEAST_BYTES_A_SECOND = 1000;

    enum State {
        WORKING,
        READING,
        WRITING
    }

    private State state = State.WORKING;
    private long since;

    /** The waiting that bytes have not made up for. */
    private long debtNanos;

    synchronized void begin(State waiting) {
        state = waiting;
        since = System.nanoTime();
    }

    synchronized void end(long bytes) {
        debtNanos = Math.max(0, debt().toNanos() - bytes * (1_000_000_000 / LEAST_BYTES_A_SECOND));
        state = State.WORKING;
    }

    synchronized State state() {
        return state;
    }

    synchronized Duration debt() {
        return Duration.ofNanos(debtNanos + (state == State.WORKING ? 0 : System.nanoTime() - since));
    }
}
