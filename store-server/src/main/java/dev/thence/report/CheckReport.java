package dev.thence.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.Regime;
import dev.thence.io.write.Json;
import dev.thence.io.write.TermFormatter;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.semantics.Inquiry;
import dev.thence.semantics.UserRule;
import dev.thence.semantics.check.ClassExpressions;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Runs the checks and writes what they find: grouped for people, or every finding for programs. */
public final class CheckReport {
    private static final int EXAMPLES = 3;
    private static final int EXAMPLE_LINES = 8;

    /** The findings that say the same thing. */
    private static final class Group {
        final List<Finding> examples = new ArrayList<>();
        long count;
    }

    private final Consumer<Consumer<Finding>> checks;
    private final ClassExpressions classes;
    private TermFormatter notation;
    private @Nullable Function<Value, String> naming;
    private final Map<String, String> prefixes;
    private final Map<Finding.Severity, Long> counts = new EnumMap<>(Finding.Severity.class);

    public CheckReport(
            Inquiry inquiry, Map<String, String> prefixes, Regime regime, Datatypes datatypes, List<UserRule> rules) {
        this(inquiry, prefixes, regime, datatypes, rules, List.of());
    }

    /** @param leftOut why some statements of the files are not among the data */
    public CheckReport(
            Inquiry inquiry,
            Map<String, String> prefixes,
            Regime regime,
            Datatypes datatypes,
            List<UserRule> rules,
            List<String> leftOut) {
        this.prefixes = prefixes;
        this.classes = inquiry.classExpressions();
        this.notation = new TermFormatter(prefixes);
        this.checks = out -> {
            Consumer<Finding> counted = out.andThen(finding -> counts.merge(finding.severity(), 1L, Long::sum));
            inquiry.check(regime, datatypes, counted);
            leftOut.forEach(cause -> counted.accept(
                    new Finding(Finding.Severity.FINDING, "illegal-term", null, cause, List.of(), List.of())));
            rules.forEach(rule -> inquiry.check(regime, rule, counted));
        };
    }

    private String named(Value term) {
        return naming != null ? naming.apply(term) : classes.describe(term, notation::brief);
    }

    private String named(Fact triple) {
        return named(triple.subject()) + " " + (triple.predicate().equals(RDF.TYPE) ? "a" : named(triple.predicate()))
                + " " + named(triple.object());
    }

    /** How many there were, once a report has been written. */
    public long count(Finding.Severity severity) {
        return counts.getOrDefault(severity, 0L);
    }

    /** A report of files shows their blank nodes as they were written. */
    public void writeText(PrintStream out, boolean ofFiles) {
        notation = new TermFormatter(prefixes, ofFiles);
        groups().forEach((severity, kinds) -> {
            out.println(
                    switch (severity) {
                        case INCONSISTENCY -> "INCONSISTENT: the data cannot be true as it stands";
                        case FINDING -> "FINDINGS: legal RDFS, but usually mistakes";
                        case PROFILE ->
                            "PROFILE: axioms that are outside OWL 2 RL, so that not all of what they imply is inferred";
                        case UNTYPED ->
                            "UNTYPED: nodes with no asserted type to judge them by, to which RDFS simply gives the domain or range";
                    });
            kinds.forEach((kind, topics) -> {
                out.println("\n" + kind + " ("
                        + topics.values().stream()
                                .mapToLong(group -> group.count)
                                .sum() + ")");
                topics.entrySet().stream()
                        .sorted(Comparator.comparingLong(topic -> -topic.getValue().count))
                        .forEach(topic -> group(
                                topic.getKey(),
                                topic.getValue(),
                                severity == Finding.Severity.UNTYPED ? 1 : EXAMPLES,
                                out));
            });
            out.println();
        });
        out.printf(
                Locale.ROOT,
                "%s. Inconsistencies: %d. Findings: %d. Uses of untyped nodes: %d.%n",
                count(Finding.Severity.INCONSISTENCY) == 0 ? "Consistent" : "Inconsistent",
                count(Finding.Severity.INCONSISTENCY),
                count(Finding.Severity.FINDING),
                count(Finding.Severity.UNTYPED));
    }

    /** Runs the checks, and groups the findings by severity, kind and topic. */
    private Map<Finding.Severity, Map<String, Map<String, Group>>> groups() {
        Map<Finding.Severity, Map<String, Map<String, Group>>> groups = new EnumMap<>(Finding.Severity.class);
        checks.accept(finding -> {
            // A rule's row with no message is its own example.
            boolean row = finding.triples().isEmpty() && !finding.terms().isEmpty();
            Group group = groups.computeIfAbsent(finding.severity(), key -> new LinkedHashMap<>())
                    .computeIfAbsent(finding.kind(), key -> new LinkedHashMap<>())
                    .computeIfAbsent(row ? "rows" : finding.message(this::named), key -> new Group());
            if (group.count++ < EXAMPLES) {
                group.examples.add(finding);
            }
        });
        return groups;
    }

    /** The groups of the text report, each with its examples' triples as terms in N-Triples. */
    public void writeGroups(Function<Value, String> inWords, JsonGenerator json) throws IOException {
        naming = inWords;
        json.writeStartArray();
        for (Map<String, Map<String, Group>> kinds : groups().values()) {
            for (Map.Entry<String, Group> topic : kinds.values().stream()
                    .flatMap(topics -> topics.entrySet().stream())
                    .toList()) {
                List<Finding> examples = topic.getValue().examples;
                json.writeStartObject();
                json.writeStringField(
                        "severity", examples.get(0).severity().name().toLowerCase(Locale.ROOT));
                json.writeStringField("kind", examples.get(0).kind());
                json.writeStringField("topic", topic.getKey());
                json.writeNumberField("count", topic.getValue().count);
                json.writeArrayFieldStart("triples");
                for (Fact triple : examples.stream()
                        .flatMap(example -> example.triples().stream().limit(EXAMPLE_LINES))
                        .distinct()
                        .toList()) {
                    json.writeArray(
                            Stream.of(triple.subject(), triple.predicate(), triple.object())
                                    .map(TermFormatter::full)
                                    .toArray(String[]::new),
                            0,
                            3);
                }
                json.writeEndArray();
                json.writeEndObject();
            }
        }
        json.writeEndArray();
    }

    /** The examples' first triples come first, and the schema triples that they share are shown once. */
    private void group(String topic, Group group, int examples, PrintStream out) {
        out.println("  " + topic.replaceAll("\\p{Cc}", " ") + " (" + group.count + ")");
        List<Finding> shown = group.examples.subList(0, Math.min(examples, group.examples.size()));
        List<Fact> shared = shown.get(0).triples().stream()
                .skip(1)
                .filter(triple -> shown.size() > 1
                        && shown.stream().allMatch(other -> other.triples().contains(triple)))
                .toList();
        for (Finding example : shown) {
            // A finding that has only its message has been shown by the line above.
            if (example.triples().isEmpty()
                    && (example.focus() != null || !example.terms().isEmpty())) {
                out.println("      "
                        + (example.terms().isEmpty() && example.focus() != null
                                ? notation.brief(example.focus())
                                : example.message(this::named)));
            }
            lines(
                    example.triples().stream()
                            .filter(triple -> !shared.contains(triple))
                            .toList(),
                    out);
        }
        lines(shared, out);
    }

    private void lines(List<Fact> triples, PrintStream out) {
        triples.stream()
                .limit(EXAMPLE_LINES)
                .map(this::named)
                .forEach(line -> out.println("      " + (line.length() > 300 ? line.substring(0, 300) + "..." : line)));
        if (triples.size() > EXAMPLE_LINES) {
            out.println("      and " + (triples.size() - EXAMPLE_LINES) + " more triples");
        }
    }

    public void writeJson(OutputStream out) throws IOException {
        JsonGenerator json = Json.generator(out);
        json.writeStartObject();
        json.writeArrayFieldStart("findings");
        checks.accept(Json.unchecked(finding -> {
            json.writeStartObject();
            json.writeStringField("severity", finding.severity().name().toLowerCase(Locale.ROOT));
            json.writeStringField("kind", finding.kind());
            json.writeStringField("message", finding.message(this::named));
            if (finding.focus() != null) {
                json.writeFieldName("focus");
                Json.term(json, finding.focus());
            }
            json.writeArrayFieldStart("triples");
            for (Fact triple : finding.triples()) {
                FactText.json(json, triple);
            }
            json.writeEndArray();
            json.writeEndObject();
        }));
        json.writeEndArray();
        json.writeBooleanField("consistent", count(Finding.Severity.INCONSISTENCY) == 0);
        json.writeObjectFieldStart("counts");
        for (Finding.Severity severity : Finding.Severity.values()) {
            json.writeNumberField(severity.name().toLowerCase(Locale.ROOT), count(severity));
        }
        json.writeEndObject();
        json.writeEndObject();
        json.writeRaw('\n');
        json.close();
    }

    public void writeTurtle(PrintStream out) {
        Map<String, String> all = new TreeMap<>(prefixes);
        all.put("thence", "urn:thence:");
        TermFormatter turtle = new TermFormatter(all);
        out.print(turtle.declarations());
        checks.accept(finding -> {
            out.println();
            finding.toRdf(null).forEach(triple -> out.println(turtle.brief(triple) + " ."));
        });
    }
}
