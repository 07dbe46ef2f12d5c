package dev.thence.http.exchange;

import static java.util.Objects.requireNonNull;

import dev.thence.io.write.Format;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses a format by an {@code Accept} header. */
final class Negotiation {
    /** A format, and the media type to announce it by. */
    record Choice(Format format, String mediaType) {}

    /** A choice, and the range that accepts it: its quality, how many wildcards it has, and its place in the header. */
    private record Offer(Choice choice, double quality, int vagueness, int place) {
        static final Comparator<Offer> BEST_FIRST = Comparator.comparingDouble((Offer offer) -> -offer.quality)
                .thenComparingInt(Offer::vagueness)
                .thenComparingInt(Offer::place);
    }

    private static final Pattern QUALITY = Pattern.compile(";\\s*q=(\\d*\\.?\\d+)");

    /** Fuseki's short names, each of which stands for a format of solutions and for one of triples. */
    private static final Map<String, List<Format>> ALIASES = Map.of(
            "json", List.of(Format.JSON, Format.JSONLD),
            "xml", List.of(Format.XML, Format.RDFXML),
            "sparql", List.of(Format.XML, Format.RDFXML),
            "text", List.of(Format.TABLE, Format.NTRIPLES),
            "thrift", List.of(Format.SRT, Format.TRDF));

    private static final Pattern COMPACTED =
            Pattern.compile("(?i)application/ld\\+json[^,]{0,200}http://www\\.w3\\.org/ns/json-ld#compacted");

    private static final int MAX_REMEMBERED = 256;
    private static final int LONGEST_REMEMBERED = 1000;

    private record Question(String accept, List<Format> formats) {}

    /** The choices for the headers that have come before. A client sends the same with every request. */
    private static final Map<Question, Choice> REMEMBERED = new ConcurrentHashMap<>();

    private Negotiation() {}

    /**
     * A format that a parameter names counts, unless the header asks outright for one that it likes better.
     *
     * @param names the parameters' values. Those that name no format of this answer are passed over, with a warning
     */
    static Choice choose(String accept, List<String> names, List<Format> formats, Consumer<String> warnings) {
        Choice choice = remembered(accept, names, formats, warnings);
        return choice.format == Format.JSONLD && COMPACTED.matcher(accept).find()
                ? new Choice(Format.COMPACT, Format.COMPACT.mediaTypes().get(0))
                : choice;
    }

    private static Choice remembered(
            String accept, List<String> names, List<Format> formats, Consumer<String> warnings) {
        if (!names.isEmpty() || accept.length() > LONGEST_REMEMBERED) {
            return weigh(accept, names, formats, warnings);
        }
        Question question = new Question(accept, formats);
        Choice choice = REMEMBERED.get(question);
        if (choice == null) {
            choice = weigh(accept, names, formats, warnings);
            if (REMEMBERED.size() >= MAX_REMEMBERED) {
                REMEMBERED.clear();
            }
            REMEMBERED.put(question, choice);
        }
        return choice;
    }

    private static Choice weigh(String accept, List<String> names, List<Format> formats, Consumer<String> warnings) {
        List<String> ranges = List.of((accept.isBlank() ? "*/*" : accept.toLowerCase(Locale.ROOT)).split(",", -1));
        for (String name : names) {
            Format named = named(name, formats).orElse(null);
            if (named == null) {
                warnings.accept(
                        "the format '" + name + "' is passed over, as this answer can only be one of " + formats);
            } else if (!asksOutright(accept.toLowerCase(Locale.ROOT), formats)) {
                return new Choice(named, named.mediaTypes().get(0));
            } else {
                Offer offer = best(ranges, List.of(named));
                if (offer != null && offer.quality >= requireNonNull(best(ranges, formats)).quality) {
                    return offer.choice;
                }
                warnings.accept("the format '" + name + "' is passed over, as the Accept header asks for another");
            }
        }
        Offer best = best(ranges, formats);
        if (best == null) {
            throw new HttpException(
                    406,
                    "this answer can be given as "
                            + formats.stream()
                                    .map(format -> format.mediaTypes().get(0))
                                    .collect(Collectors.joining(", ")));
        }
        return best.choice;
    }

    private static Optional<Format> named(String name, List<Format> formats) {
        // A plus sign that was not escaped has become a space.
        String wanted = name.toLowerCase(Locale.ROOT).replace(' ', '+');
        return formats.stream()
                .filter(each -> ALIASES.getOrDefault(wanted, List.of()).contains(each)
                        || each.mediaTypes().contains(wanted)
                        || each.isNamed(wanted))
                .findFirst();
    }

    /** A browser takes anything, and names XML only as a second choice. */
    private static boolean asksOutright(String accept, List<Format> formats) {
        return Stream.of(accept.split(",", -1))
                .filter(range -> quality(range) >= 1 || (quality(range) > 0 && !accept.contains("*/*")))
                .map(Exchange::mediaType)
                .anyMatch(type ->
                        formats.stream().anyMatch(format -> format.mediaTypes().contains(type)));
    }

    /** The client's best format. That goes by its own media type, if the client names that and likes it as well. */
    private static @Nullable Offer best(List<String> ranges, List<Format> formats) {
        Offer best = null;
        Offer ofOwnType = null;
        for (Format format : formats) {
            Offer own = offer(ranges, format, format.mediaTypes().get(0));
            for (String type : format.mediaTypes()) {
                Offer offer = offer(ranges, format, type);
                if (offer != null && (best == null || Offer.BEST_FIRST.compare(offer, best) < 0)) {
                    best = offer;
                    ofOwnType = own != null && own.quality == offer.quality && own.vagueness == 0 ? own : offer;
                }
            }
        }
        return ofOwnType;
    }

    /**
     * By the most specific range that covers a media type. A wildcard covers only a format's own. Null if it is not
     * acceptable.
     */
    private static @Nullable Offer offer(List<String> ranges, Format format, String type) {
        List<String> matches = type.equals(format.mediaTypes().get(0))
                ? List.of(type, type.substring(0, type.indexOf('/')) + "/*", "*/*")
                : List.of(type);
        for (int vagueness = 0; vagueness < matches.size(); vagueness++) {
            for (int place = 0; place < ranges.size(); place++) {
                if (Exchange.mediaType(ranges.get(place)).equals(matches.get(vagueness))) {
                    double quality = quality(ranges.get(place));
                    return quality == 0 ? null : new Offer(new Choice(format, type), quality, vagueness, place);
                }
            }
        }
        return null;
    }

    static double quality(String range) {
        Matcher quality = QUALITY.matcher(range);
        return quality.find() ? Double.parseDouble(quality.group(1)) : 1;
    }
}
