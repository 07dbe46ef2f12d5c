package dev.thence.search;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import dev.thence.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.index.Term;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.WildcardQuery;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;
import org.jspecify.annotations.Nullable;

/** Lucene's query syntax, for one of the fields of {@link TextAnalysis}. */
final class SearchParser extends QueryParser {
    private static final int MAX_DEPTH = 100;

    private SearchParser(String field) {
        super(field, TextAnalysis.ANALYZER);
        setSplitOnWhitespace(true);
        setAutoGeneratePhraseQueries(true);
        setAllowLeadingWildcard(true);
    }

    static Query parse(String search, String field) {
        if (search.isBlank()) {
            throw new InputException("the text search is empty");
        }
        if (depth(search) > MAX_DEPTH) {
            throw new InputException("the text search nests brackets deeper than the limit of " + MAX_DEPTH);
        }
        try {
            return new SearchParser(field).parse(search);
        } catch (ParseException e) {
            throw malformed(search, Throwables.getRootCause(e));
        } catch (IllegalArgumentException | TooComplexToDeterminizeException e) {
            throw malformed(search, e);
        } catch (StackOverflowError e) {
            throw new InputException("the text search has a regular expression that is too long");
        }
    }

    private static int depth(String search) {
        int deepest = 0;
        for (int at = 0, depth = 0; at < search.length(); at += search.charAt(at) == '\\' ? 2 : 1) {
            depth = Math.max(0, depth + (search.charAt(at) == '(' ? 1 : search.charAt(at) == ')' ? -1 : 0));
            deepest = Math.max(deepest, depth);
        }
        return deepest;
    }

    static InputException malformed(String search, Throwable cause) {
        String reason = String.valueOf(cause.getMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replace("\"<EOF>\"", "the end");
        return new InputException("the text search '" + Ascii.truncate(search, 80, "...") + "' is malformed: " + reason
                + " (a backslash makes any of + - & | ! ( ) { } [ ] ^ \" ~ * ? : / plain)");
    }

    private String own(String named) throws ParseException {

        if (!named.equals(field)) {
            throw new ParseException("'" + named + ":' names a field, and there are none. Filter with search:property");
        }
        return named;
    }

    @Override
    protected Query getFieldQuery(String named, String text, boolean quoted) throws ParseException {
        return super.getFieldQuery(own(named), text, quoted);
    }

    @Override
    protected Query getPrefixQuery(String named, String prefix) throws ParseException {
        return prefix.codePoints().anyMatch(TextAnalysis::standsAlone)
                ? getFieldQuery(named, prefix, true)
                : requireNonNullElse(
                        phrase(prefix.replaceAll("[*?\\\\]", " ") + "*", 0), super.getPrefixQuery(own(named), prefix));
    }

    @Override
    protected Query getWildcardQuery(String named, String pattern) throws ParseException {
        return requireNonNullElse(
                phrase(pattern.replaceAll("\\\\[*?\\\\]", " ").replace("\\", ""), 0),
                super.getWildcardQuery(own(named), pattern));
    }

    /**
     * No indexed word has a hyphen or the like in it, so a pattern that does is cut into words as a string would be.
     * Null if it is one word.
     *
     * @param edits how many the last word may differ by
     */
    private @Nullable Query phrase(String pattern, int edits) {
        List<String> parts = new ArrayList<>();
        try (Tokenizer words = new StandardTokenizer()) {
            // A wildcard stands for a digit after a decimal point, and elsewhere for a letter.
            words.setReader(
                    new StringReader(pattern.replaceAll("(?<=\\d[.,])[*?]", "0").replaceAll("[*?]", "a")));
            OffsetAttribute offsets = words.addAttribute(OffsetAttribute.class);
            for (words.reset(); words.incrementToken(); ) {
                parts.add(pattern.substring(offsets.startOffset(), offsets.endOffset()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        parts.removeIf(CharMatcher.is('*')::matchesAllOf);
        if (parts.isEmpty()
                || parts.get(0).equals(pattern)
                || pattern.codePoints().anyMatch(TextAnalysis::standsAlone)) {
            return null;
        }
        List<MultiTermQuery> words = new ArrayList<>();
        for (String part : parts) {
            Term word = new Term(field, TextAnalysis.ANALYZER.normalize(field, part));
            words.add(
                    edits > 0 && words.size() == parts.size() - 1
                            ? new FuzzyQuery(word, edits)
                            : new WildcardQuery(word));
        }
        return new PatternPhrase(field, words);
    }

    @Override
    protected Query getRegexpQuery(String named, String pattern) throws ParseException {
        return super.getRegexpQuery(own(named), pattern);
    }

    @Override
    protected Query getRangeQuery(String named, String from, String to, boolean withFrom, boolean withTo)
            throws ParseException {
        return super.getRangeQuery(own(named), from, to, withFrom, withTo);
    }

    @Override
    protected Query getFuzzyQuery(String named, String word, float similarity) throws ParseException {
        return word.codePoints().anyMatch(TextAnalysis::standsAlone)
                ? getFieldQuery(named, word, true)
                : requireNonNullElse(
                        phrase(word.replaceAll("[*?\\\\]", " "), FuzzyQuery.floatToEdits(similarity, word.length())),
                        super.getFuzzyQuery(own(named), word, similarity));
    }

    /**
     * Lucene's own keeps only the 50 nearest words. Here all match, and score a point for each edit that they spare.
     */
    @Override
    protected Query newFuzzyQuery(Term word, float similarity, int prefixLength) {
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        for (int edits = FuzzyQuery.floatToEdits(
                        similarity, word.text().codePointCount(0, word.text().length()));
                edits >= 0;
                edits--) {
            any.add(
                    new FuzzyQuery(
                            word,
                            edits,
                            prefixLength,
                            Integer.MAX_VALUE,
                            true,
                            MultiTermQuery.CONSTANT_SCORE_BLENDED_REWRITE),
                    BooleanClause.Occur.SHOULD);
        }
        return any.build();
    }
}
