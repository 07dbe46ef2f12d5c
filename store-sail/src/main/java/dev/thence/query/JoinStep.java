package dev.thence.query;

import dev.thence.store.Scan;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * One level of a basic graph pattern's join: a driving pattern binds some variables, and whatever they complete is
 * checked. Where the driver leaves one variable open, the other patterns that lack only that variable are sorted by it
 * too, and all leapfrog: each jumps to where the furthest is, so the work follows the shortest list.
 */
final class JoinStep {
    /** A pattern, and the mask of its places that are open when it is scanned. */
    record Use(Atom atom, int open) {
        int place() {
            return Integer.numberOfTrailingZeros(open);
        }
    }

    private final Row row;
    private final Budget.Meter meter;
    private final Use driver;
    private final Scan scan;
    private final Use[] partners;
    private final long[] partnerAt;
    private final Atom[] checks;
    private final BooleanSupplier[] filters;
    /** The driver's open places. Where a variable stands twice, {@link #twins} has the earlier place, else -1. */
    private final int[] places;

    private final int[] twins;
    private final double estimate;
    private long solutions;

    JoinStep(
            Evaluation evaluation,
            Use driver,
            List<Use> partners,
            List<Atom> checks,
            List<BooleanSupplier> filters,
            double estimate) {
        this.row = evaluation.row;
        this.meter = evaluation.meter;
        this.driver = driver;
        this.scan = driver.atom.scan;
        this.partners = partners.toArray(new Use[0]);
        this.partnerAt = new long[partners.size()];
        this.checks = checks.toArray(new Atom[0]);
        this.filters = filters.toArray(new BooleanSupplier[0]);
        this.estimate = estimate;
        places = new int[Integer.bitCount(driver.open)];
        twins = new int[places.length];
        for (int i = 0, open = driver.open; i < places.length; i++, open &= open - 1) {
            places[i] = Integer.numberOfTrailingZeros(open);
            twins[i] = -1;
            for (int earlier = 0; earlier < i; earlier++) {
                if (driver.atom.slots[places[earlier]] == driver.atom.slots[places[i]]) {
                    twins[i] = places[earlier];
                }
            }
        }
    }

    void open() {
        driver.atom.open(driver.open);
        for (int i = 0; i < partners.length; i++) {
            partners[i].atom.open(partners[i].open);
            partnerAt[i] = 0;
        }
    }

    boolean next() {
        while (scan.next() && (partners.length == 0 || leapfrog())) {
            if (bind() && passes()) {
                solutions++;
                return true;
            }
            meter.tick();
        }
        return false;
    }

    /** Moves on until the driver and every partner are at the same id. */
    private boolean leapfrog() {
        long id = scan.get(places[0]);
        for (int i = 0; i < partners.length; ) {
            if (partnerAt[i] < id) {
                Scan partner = partners[i].atom.scan;
                if (!partner.from(id)) {
                    return false;
                }
                partnerAt[i] = partner.get(partners[i].place());
            }
            if (partnerAt[i] == id) {
                i++;
            } else if (scan.from(partnerAt[i])) {
                meter.tick();
                id = scan.get(places[0]);
                i = 0;
            } else {
                return false;
            }
        }
        return true;
    }

    private boolean bind() {
        for (int i = 0; i < places.length; i++) {
            long id = scan.get(places[i]);
            if (twins[i] >= 0 && scan.get(twins[i]) != id) {
                return false;
            }
            row.set(driver.atom.slots[places[i]], id);
        }
        return true;
    }

    private boolean passes() {
        for (Atom check : checks) {
            if (!check.open(0).next()) {
                return false;
            }
        }
        for (BooleanSupplier filter : filters) {
            if (!filter.getAsBoolean()) {
                return false;
            }
        }
        return true;
    }

    void describe(StringBuilder out, String indent, long runs) {
        out.append(indent)
                .append("scan ")
                .append(driver.atom)
                .append("  [estimated ")
                .append(Math.round(estimate * runs))
                .append(", rows ")
                .append(solutions)
                .append("]\n");
        Arrays.stream(partners)
                .forEach(partner -> out.append(indent)
                        .append("  intersect ")
                        .append(partner.atom)
                        .append('\n'));
        Arrays.stream(checks)
                .forEach(check ->
                        out.append(indent).append("  check ").append(check).append('\n'));
        out.append((indent + "  filter\n").repeat(filters.length));
    }
}
