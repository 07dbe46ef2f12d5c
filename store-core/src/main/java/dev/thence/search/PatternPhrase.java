package dev.thence.search;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.MultiPhraseQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A phrase whose words are patterns, as {@code x-ra*} is the word {@code x} and then one that starts with {@code ra}.
 * Lucene's own queries of this kind give up past a thousand matching words.
 */
final class PatternPhrase extends Query {
    private final String field;
    private final List<MultiTermQuery> words;

    PatternPhrase(String field, List<MultiTermQuery> words) {
        this.field = field;
        this.words = words;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        MultiPhraseQuery.Builder phrase = new MultiPhraseQuery.Builder();
        for (MultiTermQuery word : words) {
            Set<Term> matches = new TreeSet<>();
            for (LeafReaderContext part : searcher.getIndexReader().leaves()) {
                Terms all = part.reader().terms(field);
                TermsEnum found = all == null ? TermsEnum.EMPTY : word.getTermsEnum(all);
                for (BytesRef text = found.next(); text != null; text = found.next()) {
                    matches.add(new Term(field, text));
                }
            }
            if (matches.isEmpty()) {
                return new MatchNoDocsQuery();
            }
            phrase.add(matches.toArray(new Term[0]));
        }
        return phrase.build();
    }

    @Override
    public void visit(QueryVisitor visitor) {
        visitor.visitLeaf(this);
    }

    @Override
    public String toString(String usualField) {
        return words.toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PatternPhrase phrase && words.equals(phrase.words);
    }

    @Override
    public int hashCode() {
        return words.hashCode();
    }
}
