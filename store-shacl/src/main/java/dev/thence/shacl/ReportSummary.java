package dev.thence.shacl;

import com.google.common.base.Ascii;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.model.Shape;
import dev.thence.sparql.algebra.PropertyPath;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** Results for people: grouped by shape and constraint, counted, and with a few examples of each. */
@InternalUseOnly
public final class ReportSummary {
    private static final List<IRI> GRAVEST_FIRST = List.of(SHACL.VIOLATION, SHACL.WARNING, SHACL.INFO);
    private static final int LONGEST_TERM = 200;

    /** The results of one constraint. */
    public static final class Group {
        public final List<ValidationResult> examples = new ArrayList<>();
        public long count;

        public ValidationResult first() {
            return examples.get(0);
        }
    }

    /** The results of a closed shape or of a query may differ in their paths. */
    private record Key(Shape shape, int constraint, Optional<PropertyPath> path) {}

    private final Map<Key, Group> groups = new LinkedHashMap<>();
    private final Map<IRI, Long> counts =
            new TreeMap<>(Comparator.comparingInt(ReportSummary::rank).thenComparing(IRI::stringValue));

    /** Reads all the results, and keeps so many of each group. */
    public ReportSummary(Iterator<ValidationResult> results, int examples) {
        results.forEachRemaining(result -> {
            Group group = groups.computeIfAbsent(
                    new Key(result.shape, result.shape.constraints.indexOf(result.constraint), result.propertyPath()),
                    key -> new Group());
            if (group.count++ < examples) {
                group.examples.add(result);
            }
            counts.merge(result.severity(), 1L, Long::sum);
        });
    }

    private static int rank(IRI severity) {
        return GRAVEST_FIRST.contains(severity) ? GRAVEST_FIRST.indexOf(severity) : GRAVEST_FIRST.size();
    }

    /** The gravest come first, and among them the largest. */
    public List<Group> groups() {
        return groups.values().stream()
                .sorted(Comparator.<Group>comparingInt(
                                group -> rank(group.first().severity()))
                        .thenComparingLong(group -> -group.count))
                .toList();
    }

    /** How many results there are of each severity, as "2 violations, 1 warning". */
    public String totals(TermFormatter notation) {
        return counts.entrySet().stream()
                .map(count -> counted(count.getValue(), count.getKey(), notation))
                .collect(Collectors.joining(", "));
    }

    private static String counted(long count, IRI severity, TermFormatter notation) {
        String noun = List.of("violation", "warning", "note", "result").get(rank(severity));
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s")
                + (GRAVEST_FIRST.contains(severity) ? "" : " of severity " + notation.brief(severity));
    }

    /** Gives the lines of the groups. More may be said of each example, after its line. */
    public void write(TermFormatter notation, Consumer<String> lines, Consumer<ValidationResult> afterExample) {
        Function<Value, String> term = value -> Ascii.truncate(notation.brief(value), LONGEST_TERM, "…");
        for (Group group : groups()) {
            ValidationResult first = group.first();
            boolean alike = group.examples.stream()
                            .map(ValidationResult::message)
                            .distinct()
                            .count()
                    == 1;
            lines.accept(first.shapeLabel(notation::brief) + ": " + counted(group.count, first.severity(), notation));
            lines.accept("  " + oneLine(alike ? first.message() : first.requirement()));
            for (ValidationResult example : group.examples) {
                lines.accept("    " + term.apply(example.focusNode())
                        + example.value()
                                .filter(value -> example.path().isPresent() || !value.equals(example.focusNode()))
                                .map(value -> " has " + term.apply(value))
                                .orElse("")
                        + (alike ? "" : ": " + oneLine(example.message())));
                afterExample.accept(example);
            }
            if (group.count > group.examples.size()) {
                lines.accept(String.format(Locale.ROOT, "    and %,d more", group.count - group.examples.size()));
            }
            lines.accept("");
        }
    }

    /** A message is a user's text, and must not steer a terminal. */
    private static String oneLine(String message) {
        return message.replaceAll("[\\s\\p{Cc}]+", " ").strip();
    }
}
