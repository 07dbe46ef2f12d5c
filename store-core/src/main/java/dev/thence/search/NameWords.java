package dev.thence.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.net.URLDecoder;
import java.util.List;
import java.util.regex.Pattern;

/** Cuts names into words, so that {@code AHU_01_SAT}, {@code PostalAddress} and {@code postal address} can be compared. */
public final class NameWords {
    private static final Pattern BETWEEN = Pattern.compile(
            "[^\\p{L}\\p{N}\\p{M}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})|(?<=\\p{L})(?=\\p{N})|(?<=\\p{N})(?=\\p{L})"
                    + "|(?=[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\\p{IsHangul}])");

    private NameWords() {}

    /** The words of a text, in lower case and without accents. */
    public static List<String> of(String text) {
        return BETWEEN.splitAsStream(text)
                .filter(word -> !word.isEmpty())
                .map(word -> CharMatcher.ascii().matchesAllOf(word)
                        ? Ascii.toLowerCase(word)
                        : TextAnalysis.ANALYZER
                                .normalize(TextAnalysis.GENERAL, word)
                                .utf8ToString())
                .toList();
    }

    /** The last part of an IRI, with its percent signs decoded. */
    public static String localName(String iri) {
        String trimmed = CharMatcher.anyOf("/#").trimTrailingFrom(iri);
        int cut = Math.max(trimmed.lastIndexOf('/'), trimmed.lastIndexOf('#'));
        String name = trimmed.substring((cut < 0 ? trimmed.indexOf(':') : cut) + 1);
        try {
            return name.indexOf('%') < 0 ? name : URLDecoder.decode(name, UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return name;
        }
    }
}
