package dev.thence.http;

import dev.thence.request.Format;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Chooses a format by an {@code Accept} header. */
final class Negotiation {
    /** A format, and the media type to announce it by. */
    record Choice(Format format, String mediaType) {}

    private Negotiation() {}

    /** The highest quality wins; then the range that is most specific, then the one named first. */
    static Choice choose(String accept, List<Format> formats) {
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
