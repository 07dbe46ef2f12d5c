package dev.thence.join;

import dev.thence.limit.Cancellation;
import dev.thence.quad.Scan;
import dev.thence.term.Ids;

/**
 * Intersects scans that each ascend in one open place, by letting each jump to the greatest id seen so far. A scan is
 * asked only about an id that all those before it have, so the shortest should come first.
 */
public final class Leapfrog {
    private final Scan[] scans;
    private final int[] places;
    private long target;

    public Leapfrog(Scan[] scans, int[] places) {
        this.scans = scans;
        this.places = places;
    }

    /** Starts again, after the scans have been opened. */
    public void restart() {
        target = 0;
    }

    /** The next id that all the scans have, or {@link Ids#NONE}. */
    public long next(Cancellation cancellation) {
        for (int turn = 0, leader = -1; turn < scans.length; turn++) {
            if (turn == leader) {
                continue;
            }
            if (!scans[turn].from(target)) {
                return Ids.NONE;
            }
            long id = scans[turn].get(places[turn]);
            if (id != target) {
                target = id;
                leader = turn;
                turn = -1;
                cancellation.check();
            }
        }
        return target++;
    }
}
