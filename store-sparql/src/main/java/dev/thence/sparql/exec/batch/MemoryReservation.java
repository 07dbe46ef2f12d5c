package dev.thence.sparql.exec.batch;

/** The heap that one operator holds. */
public final class MemoryReservation {
    /** An operator is not sent to disk for less than this, however full the heap is. */
    private static final long SMALL = 1 << 20;

    private final Execution execution;
    private long held;

    public MemoryReservation(Execution execution) {
        this.execution = execution;
    }

    /** Accounts for the operator's new size. False means that it should put what comes next on disk. */
    public boolean fits(long bytes) {
        if (bytes > held && bytes > SMALL) {
            if (!execution.meter.tryHold(bytes - held)) {
                return false;
            }
            held = bytes;
        }
        require(bytes);
        return bytes <= execution.tuning.operatorBytes();
    }

    /** For what cannot go to disk. The query is refused if there is no room. */
    public void require(long bytes) {
        execution.meter.hold(bytes - held);
        held = bytes;
    }

    public void release() {
        require(0);
    }
}
