package dev.thence.sparql.exec.spill;

import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.MemoryReservation;

/** The heap that one operator's spools share. They keep their batches in it until it is full, and the rest on disk. */
public final class SpoolMemory {

    private final MemoryReservation reservation;
    private long bytes;
    private boolean full;

    public SpoolMemory(Execution execution) {
        this.reservation = new MemoryReservation(execution);
    }

    /** Whether there is room for some more bytes. Once it has said no, it says so until it is released. */
    boolean take(long more) {
        bytes += more;
        full = full || !reservation.fits(bytes);
        return !full;
    }

    /** To be called when the spools are no longer needed. */
    public void release() {
        reservation.release();
        bytes = 0;
        full = false;
    }
}
