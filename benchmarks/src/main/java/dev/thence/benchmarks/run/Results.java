package dev.thence.benchmarks.run;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.benchmarks.peer.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The measurements of one run, and the answers that the stores must agree on. */
public final class Results {
    private record Key(String data, String work, Peer peer) {}

    /** What each round measured. */
    private final Map<Key, List<Measurement>> rounds = new LinkedHashMap<>();

    private final Map<Key, Measurement> all = new LinkedHashMap<>();
    private final Map<String, String> answers = new HashMap<>();
    private final Map<String, Long> triples = new LinkedHashMap<>();
    private final Consumer<String> progress;

    public Results(Consumer<String> progress) {
        this.progress = progress;
    }

    public void add(Measurement measurement) {
        Key key = new Key(measurement.data(), measurement.work(), measurement.peer());
        rounds.computeIfAbsent(key, first -> new ArrayList<>()).add(measurement);
        all.put(key, Measurement.across(requireNonNull(rounds.get(key))));
        progress.accept(
                measurement.data() + "  " + measurement.peer() + "  " + measurement.work() + ": " + measurement.show());
    }

    /** Whether an answer agrees with that of the first store to be asked. */
    boolean agrees(String question, Peer peer, String answer) {
        return Digest.agrees(answers.computeIfAbsent(question, key -> answer), peer, answer);
    }

    /** The number of rows in the answer that the first store gave. */
    public OptionalDouble rows(String data, String work) {
        String answer = answers.getOrDefault(data + " " + work, "");
        return answer.matches("\\d+ rows.*")
                ? OptionalDouble.of(Double.parseDouble(answer.replaceFirst(" .*", "")))
                : OptionalDouble.empty();
    }

    void noteTriples(String data, long count) {
        triples.merge(data, count, Math::max);
    }

    public long triples(String data) {
        return triples.getOrDefault(data, 0L);
    }

    public List<String> dataSets() {
        return all.values().stream().map(Measurement::data).distinct().toList();
    }

    public List<Measurement> of(String data) {
        return all.values().stream().filter(one -> one.data().equals(data)).toList();
    }

    public Optional<Measurement> find(String data, String work, Peer peer) {
        return of(data).stream()
                .filter(one -> one.work().equals(work) && one.peer() == peer)
                .findFirst();
    }

    public OptionalDouble thence(String data, String work) {
        return find(data, work, Peer.THENCE).stream()
                .filter(Measurement::hasValue)
                .mapToDouble(Measurement::median)
                .findFirst();
    }

    /** One store's figure over another's. */
    public OptionalDouble quotient(String data, String work, Peer above, Peer below) {
        return find(data, work, above).filter(Measurement::hasValue).stream()
                .flatMapToDouble(a -> find(data, work, below).filter(Measurement::hasValue).stream()
                        .mapToDouble(b -> a.median() / b.median()))
                .findFirst();
    }

    /** How many times faster or smaller Thence is than the best of some peers that run in the same way, inside the JVM. */
    public OptionalDouble lead(String data, String work, Predicate<Peer> among) {
        return thence(data, work).stream()
                .flatMap(own -> of(data).stream()
                        .filter(one -> one.work().equals(work)
                                && !one.peer().isThence()
                                && !one.peer().isServer()
                                && among.test(one.peer())
                                && one.hasValue())
                        .mapToDouble(one -> one.median() / own))
                .min();
    }

    public void writeJson(Path file) throws IOException {
        try (JsonGenerator json =
                new JsonFactory().createGenerator(Files.newOutputStream(file)).useDefaultPrettyPrinter()) {
            json.writeStartArray();
            for (Measurement one : all.values()) {
                json.writeStartObject();
                json.writeStringField("data", one.data());
                json.writeStringField("work", one.work());
                json.writeStringField("store", one.peer().toString());
                json.writeStringField("unit", one.unit());
                json.writeNumberField("samples", one.samples().size());
                if (one.hasValue()) {
                    json.writeNumberField("median", one.median());
                    json.writeNumberField("lowerQuartile", one.quantile(0.25));
                    json.writeNumberField("upperQuartile", one.quantile(0.75));
                } else {
                    json.writeStringField("note", one.note());
                }
                json.writeEndObject();
            }
            json.writeEndArray();
        }
    }
}
