package dev.thence.sparql.plan;

import dev.thence.Regime;
import dev.thence.quad.Range;
import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.term.Ids;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Estimates for triple patterns. The number of rows is read off the B-trees of each snapshot. What takes a sample is kept for as
 * long as that number stays about the same, so nothing has to be gathered after a load.
 */
public final class Statistics {
    private static final int SAMPLES = 16;

    /** Below this many rows, no choice of plan saves the time that a sample takes. */
    private static final int FEW = 32;

    private static final int MOST_KEPT = 20_000;
    private static final int SHARE = -1;

    /** A scan of the dataset's default graph has the graph {@link Ids#NONE}. */
    private record Key(long s, long p, long o, long g, long onlyGraph, Regime regime, int measure) {}

    private record Sampled(long rows, double value) {}

    /** What one snapshot has of a pattern. */
    private record Counted(long snapshot, long passed, double rows, int tables) {}

    private final Map<Key, Sampled> samples = new ConcurrentHashMap<>();
    private final Map<Key, Counted> counts = new ConcurrentHashMap<>();

    /** The matches of a pattern, with all its variables unbound. */
    final class Matches implements Estimate {
        private final Pattern.Triple pattern;
        private final QueryDataset dataset;
        private final Scan scan;
        private final long[] ids = new long[4];
        private final double[] distinct = new double[4];
        private final long passed;
        private final double rows;
        private final int tables;

        Matches(Pattern.Triple pattern, QueryDataset dataset, Scan scan) {
            this.pattern = pattern;
            this.dataset = dataset;
            this.scan = scan;
            boolean known = true;
            for (int place = 0; place < 4; place++) {
                ids[place] = pattern.at(place) instanceof Constant constant ? dataset.id(constant) : Scan.ANY;
                known &= ids[place] != Ids.NONE;
            }
            Counted counted = known ? counted() : new Counted(0, 0, 0, 1);
            passed = counted.passed;
            rows = counted.rows;
            tables = counted.tables;
        }

        private Counted counted() {
            Key key = key(SHARE);
            long snapshot = dataset.snapshot().serial();
            Counted counted = counts.get(key);
            if (counted == null || counted.snapshot != snapshot) {
                long range = open(ids).range().rows();
                double matches = range < FEW ? (double) range : range * sampled(SHARE, range);
                counted = new Counted(
                        snapshot,
                        range,
                        matches < FEW && open(ids).isPlainlyEmpty() ? 0 : Math.max(1, matches),
                        range < FEW ? 1 : open(ids).range().tablesToSearch(range));
                keep(counts, key, counted);
            }
            return counted;
        }

        /** Whether it is certain that nothing matches. */
        boolean isEmpty() {
            return rows == 0;
        }

        @Override
        public double rows() {
            return rows;
        }

        /** The rows that a scan passes, with those of other graphs and those that the regime does not see. */
        double passed() {
            return (double) passed;
        }

        /** How many tables each seek searches. */
        int tables() {
            return tables;
        }

        @Override
        public double distinct(int variable) {
            for (int place = 0; place < 4; place++) {
                if (pattern.at(place) instanceof Variable own && own.number() == variable) {
                    if (distinct[place] == 0) {
                        distinct[place] = Math.max(
                                1, passed < FEW || isOnlyOpen(place) ? rows : Math.min(rows, sampled(place, passed)));
                    }
                    return distinct[place];
                }
            }
            return rows;
        }

        private boolean isOnlyOpen(int place) {
            return place < Scan.GRAPH && ids[(place + 1) % 3] != Scan.ANY && ids[(place + 2) % 3] != Scan.ANY;
        }

        private Scan open(long[] quad) {
            return scan.open(quad[0], quad[1], quad[2], quad[3]);
        }

        private Key key(int measure) {
            return new Key(
                    ids[0],
                    ids[1],
                    ids[2],
                    pattern.graph() == null ? Ids.NONE : ids[3],
                    scan.onlyGraph(),
                    dataset.regime(),
                    measure);
        }

        private double sampled(int measure, long range) {
            Sampled kept = samples.get(key(measure));
            if (kept == null || Math.abs(kept.rows - range) > range / 4) {
                kept = new Sampled(
                        range, measure == SHARE ? open(ids).range().matchingShare() : sampleDistinct(measure));
                keep(samples, key(measure), kept);
            }
            return kept.value;
        }

        /** A term with n rows is n times as likely to be drawn, so it counts as one nth of a term. */
        private double sampleDistinct(int place) {
            double sum = 0;
            long[] row = new long[4];
            long[] narrowed = ids.clone();
            for (int i = 0; i < SAMPLES; i++) {
                open(ids).range().sample(Range.samplePosition(i, SAMPLES, passed), row);
                narrowed[place] = row[place];
                sum += 1.0 / Math.max(1, open(narrowed).range().rows());
            }
            return passed * sum / SAMPLES;
        }
    }

    private static <T> void keep(Map<Key, T> kept, Key key, T value) {
        if (kept.size() > MOST_KEPT) {
            kept.clear();
        }
        kept.put(key, value);
    }
}
