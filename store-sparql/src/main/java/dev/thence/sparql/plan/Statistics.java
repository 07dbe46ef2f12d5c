package dev.thence.sparql.plan;

import dev.thence.quad.ObjectIndex;
import dev.thence.quad.Scan;
import dev.thence.quad.ScanRange;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.GraphSource;
import dev.thence.term.Ids;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Estimates for triple patterns. The number of rows is read off the B-trees, and the rest is judged from a sample, so
 * nothing has to be gathered after a load. What is kept from one query for the next is only what that one would work
 * out itself from the same snapshot, so a query's plan does not depend on the queries before it.
 */
public final class Statistics {
    private static final int SAMPLES = 16;
    /** Below this many rows, no choice of plan saves the time that a sample takes. */
    private static final int FEW = 32;

    private static final int MAX_KEPT = 20_000;

    private record Key(long s, long p, long o, long g, GraphSource.Content source) {}

    /** What one snapshot has of a pattern. */
    private static final class Counted {
        long snapshot;
        long passed;
        double rows;
        int tables = 1;
        /** By place, or 0 until it is asked for. Threads may race to set the same number. */
        final float[] distinct = new float[4];
    }

    private final Map<Key, Counted> counts = new ConcurrentHashMap<>();

    /** The matches of a pattern, with all its variables unbound. */
    final class Matches implements Estimate {
        private final Pattern.Triple pattern;
        private final Scan scan;
        private final long[] ids = new long[4];
        private final Counted counted;

        /** The share of the pattern's matches that this is about. */
        private final double share;

        private Matches(Matches whole, double share) {
            this.pattern = whole.pattern;
            this.scan = whole.scan;
            this.counted = whole.counted;
            this.share = share;
            System.arraycopy(whole.ids, 0, ids, 0, ids.length);
        }

        Matches(Pattern.Triple pattern, GraphSource source, Scan scan) {
            this.share = 1;
            this.pattern = pattern;
            this.scan = scan;
            boolean known = true;
            for (int place = 0; place < 4; place++) {
                ids[place] = source.id(pattern, place);
                known &= ids[place] != Ids.NONE;
            }
            counted = known ? count(source) : new Counted();
        }

        private Counted count(GraphSource source) {
            Key key = new Key(ids[0], ids[1], ids[2], ids[3], source.content());
            Counted kept = counts.get(key);
            if (kept != null && kept.snapshot == source.snapshot().serial()) {
                return kept;
            }
            Counted fresh = new Counted();
            fresh.snapshot = source.snapshot().serial();
            fresh.passed = open(ids).range().rows();
            double matches =
                    fresh.passed * (fresh.passed < FEW ? 1 : open(ids).range().matchingShare());
            fresh.rows = matches < FEW && open(ids).isPlainlyEmpty() ? 0 : Math.max(1, matches);
            fresh.tables = fresh.passed < FEW ? 1 : open(ids).range().tablesToSearch(fresh.passed);
            if (counts.size() > MAX_KEPT) {
                counts.clear();
            }
            counts.put(key, fresh);
            return fresh;
        }

        /** A share of the matches, chosen by their objects. */
        Matches narrowed(double newShare) {
            return new Matches(this, newShare);
        }

        /** For a pattern with a constant predicate. */
        ObjectIndex objects() {
            return scan.objectsOf(ids[1]);
        }

        /** Whether it is certain that nothing matches. */
        boolean isEmpty() {
            return counted.rows == 0;
        }

        @Override
        public double rows() {
            return isEmpty() ? 0 : Math.max(1, share * counted.rows);
        }

        /** The rows that a scan passes, with those of other graphs and those that the regime does not see. */
        double passed() {
            return share * (double) counted.passed;
        }

        /** How many tables each seek searches. */
        int tables() {
            return counted.tables;
        }

        @Override
        public double distinct(int variable) {
            for (int place = 0; place < 4; place++) {
                if (pattern.at(place) instanceof Variable own && own.number() == variable) {
                    if (counted.passed < FEW || isOnlyOpen(place)) {
                        return Math.max(1, rows());
                    }
                    if (counted.distinct[place] == 0) {
                        counted.distinct[place] = (float) Math.max(1, Math.min(counted.rows, sampleDistinct(place)));
                    }

                    return place == 2
                            ? Math.max(1, share * counted.distinct[place])
                            : Math.min(rows(), counted.distinct[place]);
                }
            }
            return rows();
        }

        private boolean isOnlyOpen(int place) {
            return place < Scan.GRAPH && ids[(place + 1) % 3] != Scan.ANY && ids[(place + 2) % 3] != Scan.ANY;
        }

        private Scan open(long[] quad) {
            return scan.open(quad[0], quad[1], quad[2], quad[3]);
        }

        /** A term with n rows is n times as likely to be drawn, so it counts as one nth of a term. */
        private double sampleDistinct(int place) {
            double sum = 0;
            long[] row = new long[4];
            long[] narrowed = ids.clone();
            for (int i = 0; i < SAMPLES; i++) {
                open(ids).range().sample(ScanRange.samplePosition(i, SAMPLES, counted.passed), row);
                narrowed[place] = row[place];
                sum += 1.0 / Math.max(1, open(narrowed).range().rows());
            }
            return counted.passed * sum / SAMPLES;
        }
    }
}
