package dev.thence.benchmarks.run;

import dev.thence.benchmarks.peer.Peer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** What one store did on one piece of work: samples in milliseconds or bytes, or a note on why there are none. */
public record Measurement(String data, String work, Peer peer, List<Double> samples, String note) {
    public Measurement {
        samples = samples.stream().sorted().toList();
    }

    /** The rounds of one measurement as one, whose samples are their medians. If any round has no value, it stands for all. */
    static Measurement across(List<Measurement> rounds) {
        Measurement first = rounds.get(0);
        return rounds.stream()
                .filter(round -> rounds.size() == 1 || !round.hasValue())
                .findFirst()
                .orElseGet(() -> new Measurement(
                        first.data,
                        first.work,
                        first.peer,
                        rounds.stream().map(Measurement::median).toList(),
                        ""));
    }

    public String unit() {
        return work.matches("disk|heap|.* size") ? "bytes" : work.startsWith("hits") ? "rows" : "ms";
    }

    public boolean hasValue() {
        return !samples.isEmpty();
    }

    double quantile(double share) {
        double position = share * (samples.size() - 1);
        double below = samples.get((int) position);
        return below + (position - Math.floor(position)) * (samples.get((int) Math.ceil(position)) - below);
    }

    public double median() {
        return quantile(0.5);
    }

    /** The median, with half the range between the quartiles as its spread. */
    public String show() {
        if (!hasValue()) {
            return note;
        }
        String value = unit().equals("rows")
                ? Math.round(median()) + " rows"
                : unit().equals("bytes")
                        ? figure(median() / 1e6) + " MB"
                        : median() >= 1000 ? figure(median() / 1000) + " s" : figure(median()) + " ms";
        return samples.size() < 3
                ? value
                : value + " \u00b1" + Math.round(50 * (quantile(0.75) - quantile(0.25)) / median()) + "%";
    }

    public static String figure(double number) {
        return new BigDecimal(number)
                .round(new MathContext(number < 10 ? 2 : 3))
                .toPlainString();
    }

    /** The mean to take of ratios. It is empty if there are none. */
    public static OptionalDouble geometricMean(DoubleStream ratios) {
        return ratios.map(Math::log).average().stream().map(Math::exp).findFirst();
    }
}
