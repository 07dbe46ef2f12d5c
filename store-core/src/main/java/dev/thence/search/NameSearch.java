package dev.thence.search;

import com.google.common.collect.Iterables;
import dev.thence.limit.Cancellation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.Weight;

/**
 * Finds IRIs by their local names. The beginnings of words are indexed too, and nothing is scored, so a search reads only as
 * many matches as its caller wants.
 */
final class NameSearch {
    private static final String WHOLE = "whole";
    private static final String WORD = "word";
    private static final String START = "start";

    /** Longer words are compared by so many characters. */
    private static final int LONGEST = 24;

    private static final int MAX_WORDS = 32;

    private NameSearch() {}

    private static String cut(String word, int length) {
        return word.codePointCount(0, word.length()) <= length
                ? word
                : word.substring(0, word.offsetByCodePoints(0, length));
    }

    private static String whole(List<String> words) {
        return cut(String.join("", words), MAX_WORDS * LONGEST);
    }

    static List<Field> fields(String iri) {
        List<String> words = NameWords.of(NameWords.localName(iri));
        List<Field> fields = new ArrayList<>(List.of(new StringField(WHOLE, whole(words), Field.Store.NO)));
        Set<String> starts = new HashSet<>();
        for (String word : Iterables.limit(words, MAX_WORDS)) {
            fields.add(new StringField(WORD, cut(word, LONGEST), Field.Store.NO));
            addStarts(word, starts);
        }
        addStarts(whole(words), starts);
        starts.forEach(start -> fields.add(new StringField(START, start, Field.Store.NO)));
        return fields;
    }

    private static void addStarts(String word, Set<String> out) {
        for (int length = Math.min(LONGEST, word.codePointCount(0, word.length())); length > 0; length--) {
            out.add(cut(word, length));
        }
    }

    /**
     * Offers ids until the taker declines: first the names that are the text, then those with all its words, and then those with
     * words that begin so. An id may come more than once.
     */
    static void run(String text, IndexSearcher searcher, Cancellation cancellation, LongPredicate taker)
            throws IOException {
        List<String> words = NameWords.of(text).stream().limit(MAX_WORDS).toList();
        List<Query> tiers = words.isEmpty()
                ? List.of()
                : List.of(new TermQuery(new Term(WHOLE, whole(words))), all(WORD, words), all(START, words));
        for (Query tier : tiers) {
            Weight weight = searcher.createWeight(searcher.rewrite(tier), ScoreMode.COMPLETE_NO_SCORES, 1);
            for (LeafReaderContext part : searcher.getLeafContexts()) {
                Scorer matches = weight.scorer(part);
                DocIdSetIterator documents = matches == null ? DocIdSetIterator.empty() : matches.iterator();
                NumericDocValues id = DocValues.getNumeric(part.reader(), IndexDirectory.ID);
                while (documents.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
                    cancellation.check();
                    if (id.advanceExact(documents.docID()) && !taker.test(id.longValue())) {
                        return;
                    }
                }
            }
        }
    }

    private static Query all(String field, List<String> words) {
        BooleanQuery.Builder query = new BooleanQuery.Builder();
        words.forEach(word ->
                query.add(new TermQuery(new Term(field, cut(word, LONGEST))), BooleanClause.Occur.FILTER));
        return query.build();
    }
}
