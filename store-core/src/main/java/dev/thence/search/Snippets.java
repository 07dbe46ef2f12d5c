package dev.thence.search;

import com.google.common.html.HtmlEscapers;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.highlight.Encoder;
import org.apache.lucene.search.highlight.Highlighter;
import org.apache.lucene.search.highlight.InvalidTokenOffsetsException;
import org.apache.lucene.search.highlight.QueryScorer;
import org.apache.lucene.search.highlight.SimpleFragmenter;
import org.apache.lucene.search.highlight.SimpleHTMLFormatter;
import org.eclipse.rdf4j.model.Literal;

/**
 * Cuts the passages that match one search out of strings, as HTML: all text escaped, and the matches in {@code <B>}.
 */
public final class Snippets {
    private static final int PASSAGES = 2;
    private static final int PASSAGE_LENGTH = 100;

    private final String search;
    private final Map<String, Query> byField = new HashMap<>();

    public Snippets(String search) {
        this.search = search;
    }

    public String of(Literal string) {
        String field = TextAnalysis.field(string);
        String text = string.getLabel();
        Encoder escape = HtmlEscapers.htmlEscaper()::escape;
        Highlighter highlighter = new Highlighter(
                new SimpleHTMLFormatter(),
                escape,
                new QueryScorer(byField.computeIfAbsent(field, key -> SearchParser.parse(search, field)), field));
        highlighter.setTextFragmenter(new SimpleFragmenter(PASSAGE_LENGTH));
        highlighter.setMaxDocCharsToAnalyze(Integer.MAX_VALUE);
        try {
            String[] passages = highlighter.getBestFragments(TextAnalysis.ANALYZER, field, text, PASSAGES);
            return passages.length == 0
                    ? escape.encodeText(text.substring(
                            0,
                            text.offsetByCodePoints(
                                    0, Math.min(PASSAGE_LENGTH, text.codePointCount(0, text.length())))))
                    : String.join(" ... ", passages).replace("</B><B>", "").strip();
        } catch (IOException | InvalidTokenOffsetsException e) {
            throw new IllegalStateException("cannot make a snippet", e);
        }
    }
}
