package dev.thence.http;

import dev.thence.io.write.Format;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses a format by an {@code Accept} header. */
final class Negotiation {
    /** A format, and the media type to announce it by. */
    record Choice(Format format, String mediaType) {}

    /** Fuseki's short names, each of which stands for a format of solutions and for one of triples. */
    private static final Map<String, String> ALIASES = Map.of(
            "json", "application/json", "xml", "application/xml", "sparql", "application/xml", "text", "text/plain");

    private Negotiation() {}

    /** The name, from a parameter, counts unless the header asks for one of the formats outright. */
    static Choice choose(String accept, Optional<String> name, List<Format> formats) {
        if (name.isEmpty() || asksOutright(accept.toLowerCase(Locale.ROOT), formats)) {
            return choose(accept, formats);
        }
        // A plus sign that was not escaped has become a space.
        String wanted = name.get().toLowerCase(Locale.ROOT).replace(' ', '+');
        String type = ALIASES.getOrDefault(wanted, wanted);
        Format format = formats.stream()
                .filter(each -> each.mediaTypes().contains(type) || each.isNamed(wanted))
                .findFirst()
                .orElseThrow(() -> new Refusal(400, "the format of this answer must be one of " + formats));
        return new Choice(format, format.mediaTypes().get(0));
    }

    /** A browser takes anything, and names XML only as a second choice. */
    private static boolean asksOutright(String accept, List<Format> formats) {
        return Stream.of(accept.split(",", -1))
                .filter(range -> quality(range) >= 1 || (quality(range) > 0 && !accept.contains("*/*")))
                .map(Exchange::mediaType)
                .anyMatch(type ->
                        formats.stream().anyMatch(format -> format.mediaTypes().contains(type)));
    }

    /** The highest quality wins; then the range that is most specific, then the one named first. */
    private static Choice choose(String accept, List<Format> formats) {
        List<String> ranges = List.of((accept.isBlank() ? "*/*" : accept.toLowerCase(Locale.ROOT)).split(",", -1));
        Choice best = null;
        double bestScore = 0;
        for (Format format : formats) {
            for (String type : format.mediaTypes()) {
                double score =
                        score(ranges, type, type.equals(format.mediaTypes().get(0)));
                if (score > bestScore) {
                    best = new Choice(format, type);
                    bestScore = score;
                }
            }
        }
        if (best == null) {
            throw new Refusal(
                    406,
                    "this answer can be given as "
                            + formats.stream()
                                    .map(format -> format.mediaTypes().get(0))
                                    .collect(Collectors.joining(", ")));
        }
        return best;
    }

    private static double score(List<String> ranges, String type, boolean own) {
        List<String> matches = own ? List.of(type, type.replaceFirst("/.*", "/*"), "*/*") : List.of(type);
        for (int vagueness = 0; vagueness < matches.size(); vagueness++) {
            for (int place = 0; place < ranges.size(); place++) {
                String range = ranges.get(place);
                if (Exchange.mediaType(range).equals(matches.get(vagueness))) {
                    double quality = quality(range);
                    return quality == 0 ? 0 : quality * 1e9 + (own ? 1e5 : 0) + (2 - vagueness) * 2e5 - place;
                }
            }
        }
        return 0;
    }

    static double quality(String range) {
        Matcher quality = Pattern.compile(";\\s*q=(\\d*\\.?\\d+)").matcher(range);
        return quality.find() ? Double.parseDouble(quality.group(1)) : 1;
    }
}
