package dev.thence.search;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.Reader;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.cjk.CJKWidthCharFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.KeywordRepeatFilter;
import org.apache.lucene.analysis.miscellaneous.RemoveDuplicatesTokenFilter;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.th.ThaiTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.IndexReader;
import org.eclipse.rdf4j.model.Literal;
import org.jspecify.annotations.Nullable;

/**
 * Turns text into the words that are indexed. Each string goes into one field: its language's, if that has an analysis
 * of its own, or else the general one. A word is kept both as it is written and as its stem. No word is a stop word.
 */
final class TextAnalysis extends Analyzer {
    static final TextAnalysis ANALYZER = new TextAnalysis();

    static final String GENERAL = "und";
    private static final String THAI = "th";
    /** The languages that Snowball has a stemmer for, which it names as the JDK does in English. */
    private static final Set<String> STEMMED = Set.of(
            "ar", "ca", "da", "de", "el", "en", "es", "et", "eu", "fi", "fr", "ga", "hi", "hu", "hy", "id", "it", "lt",
            "ne", "nl", "no", "pt", "ro", "ru", "sr", "sv", "ta", "tr", "yi");

    /**
     * The languages that drop a short word's last vowel and join it to the next with an apostrophe, as French does in
     * l'école.
     */
    private static final Set<String> ELIDING = Set.of(
            "fr", "it", "ca", "ga", "el", "pt", "gl", "oc", "co", "sc", "rm", "wa", "br", "mt", "ht", "fur", "lld",
            "nap", "scn", "vec", "lij", "pms");

    private TextAnalysis() {
        super(PER_FIELD_REUSE_STRATEGY);
    }

    static String field(Literal string) {
        String tag = string.getLanguage().orElse(GENERAL).toLowerCase(Locale.ROOT);
        String language = tag.indexOf('-') < 0 ? tag : tag.substring(0, tag.indexOf('-'));
        return language.equals("nb") || language.equals("nn")
                ? "no"
                : STEMMED.contains(language) || ELIDING.contains(language) || language.equals(THAI)
                        ? language
                        : GENERAL;
    }

    /** The fields that some string is in, and always the general one. */
    static Set<String> fields(IndexReader index) {
        Set<String> fields = new TreeSet<>(FieldInfos.getIndexedFields(index));
        fields.add(GENERAL);
        return fields;
    }

    @Override
    protected TokenStreamComponents createComponents(String field) {
        Tokenizer source = field.equals(THAI) ? new ThaiTokenizer() : new StandardTokenizer();
        TokenStream words = normalize(field, new Characters(source));
        words = ELIDING.contains(field) ? new Elided(words) : words;
        if (STEMMED.contains(field)) {
            String stemmer = Locale.forLanguageTag(field).getDisplayLanguage(Locale.ENGLISH);
            words = new RemoveDuplicatesTokenFilter(new SnowballFilter(new KeywordRepeatFilter(words), stemmer));
        }
        return new TokenStreamComponents(source, words);
    }

    @Override
    protected TokenStream normalize(String field, TokenStream words) {
        return new ASCIIFoldingFilter(new Unaccented(new LowerCaseFilter(words)));
    }

    @Override
    protected Reader initReader(String field, Reader text) {
        return new CJKWidthCharFilter(text);
    }

    @Override
    protected Reader initReaderForNormalization(String field, Reader text) {
        return initReader(field, text);
    }

    /** Whether a character is of a script that is indexed one character at a time. */
    static boolean standsAlone(int character) {
        return character >= 0x2E80
                && switch (Character.UnicodeScript.of(character)) {
                    case HAN, HIRAGANA, KATAKANA, HANGUL -> true;
                    default -> character == 'ー';
                };
    }

    /**
     * Splits Katakana and Hangul into characters, as the tokenizer does Han and Hiragana. These scripts do not space
     * their words, and a word is then found anywhere, as the phrase of its characters.
     */
    private static final class Characters extends TokenFilter {
        private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
        private final OffsetAttribute offsets = addAttribute(OffsetAttribute.class);
        private final PositionIncrementAttribute step = addAttribute(PositionIncrementAttribute.class);
        private String run = "";
        private int at;
        private int start;
        private int end;

        Characters(TokenStream input) {
            super(input);
        }

        @Override
        public boolean incrementToken() throws IOException {
            if (at == run.length()) {
                if (!input.incrementToken()) {
                    return false;
                }
                if (term.length() == 1 || !standsAlone(Character.codePointAt(term, 0))) {
                    return true;
                }
                run = Normalizer.normalize(term, Normalizer.Form.NFC);
                at = 0;
                start = offsets.startOffset();
                end = offsets.endOffset();
            }
            int next = run.offsetByCodePoints(at, 1);
            term.setEmpty().append(run, at, next);
            offsets.setOffset(Math.min(start + at, end), next == run.length() ? end : Math.min(start + next, end));
            step.setPositionIncrement(1);
            at = next;
            return true;
        }

        @Override
        public void reset() throws IOException {
            super.reset();
            at = run.length();
        }
    }

    /** After a word with an apostrophe, gives what follows the apostrophe too, in the same position. */
    private static final class Elided extends TokenFilter {
        private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
        private final PositionIncrementAttribute step = addAttribute(PositionIncrementAttribute.class);
        /** The word that was last given, if its second part is still to come. */
        private @Nullable State whole;

        private int apostrophe;

        Elided(TokenStream input) {
            super(input);
        }

        @Override
        public boolean incrementToken() throws IOException {
            if (whole != null) {
                restoreState(whole);
                whole = null;
                term.copyBuffer(term.buffer(), apostrophe + 1, term.length() - apostrophe - 1);
                step.setPositionIncrement(0);
                return true;
            }
            boolean more = input.incrementToken();
            apostrophe = more ? CharMatcher.is('\'').lastIndexIn(term) : -1;
            whole = apostrophe > 0 && apostrophe < term.length() - 1 ? captureState() : null;
            return more;
        }

        @Override
        public void reset() throws IOException {
            super.reset();
            whole = null;
        }
    }

    /** Drops accents and optional vowel points. Marks that make another letter, as in й, が and Indic scripts, stay. */
    private static final class Unaccented extends TokenFilter {
        private static final Pattern ACCENTS =
                Pattern.compile("(?!(?<=и)\\u0306)[\\u0300-\\u036F\\u0591-\\u05BD\\u05C1\\u05C2\\u064B-\\u0652]");

        private final CharTermAttribute term = addAttribute(CharTermAttribute.class);

        Unaccented(TokenStream input) {
            super(input);
        }

        @Override
        public boolean incrementToken() throws IOException {
            boolean more = input.incrementToken();
            if (more && !CharMatcher.ascii().matchesAllOf(term)) {
                String bare = ACCENTS.matcher(Normalizer.normalize(term, Normalizer.Form.NFD))
                        .replaceAll("");
                term.setEmpty()
                        .append(Normalizer.normalize(bare, Normalizer.Form.NFC).replace('ς', 'σ'));
            }
            return more;
        }
    }
}
