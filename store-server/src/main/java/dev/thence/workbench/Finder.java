package dev.thence.workbench;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.collect.Iterables;
import dev.thence.Regime;
import dev.thence.io.write.TermFormatter;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import dev.thence.quad.TripleView;
import dev.thence.search.SearchHits;
import dev.thence.search.Snippets;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import dev.thence.term.Vocabulary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;

/** Finds resources by their local names, and then by their labels and other texts. It stops as soon as it has a page of them. */
public final class Finder {
    private static final int PAGE = 30;
    private static final int TEXTS_OF_EACH = 3;
    private static final Pattern WORD_OR_PHRASE =
            Pattern.compile("\"[^\"\\\\]+\"|[\\p{L}\\p{N}][\\p{L}\\p{N}\\p{M}]*(?:['’._][\\p{L}\\p{N}]+)*");

    private record Text(long property, long string) {}

    private final Store store;
    private final SnapshotView view;
    private final Budget.Meter meter;
    private final int offset;
    private final Map<Long, List<Text>> found = new LinkedHashMap<>();

    public Finder(Store store, SnapshotView view, Budget.Meter meter, int offset) {
        this.store = store;
        this.view = view;
        this.meter = meter;
        this.offset = offset;
    }

    private boolean wantsMore() {
        return found.size() - PAGE <= offset;
    }

    /** Plain words must all be there, whole or as beginnings. Lucene's syntax searches only the texts. */
    public void write(String typed, boolean lucene) throws IOException {
        String search = lucene
                ? typed
                : WORD_OR_PHRASE
                        .matcher(typed.toLowerCase(Locale.ROOT))
                        .results()
                        .map(MatchResult::group)
                        .map(part -> part.startsWith("\"") ? "+" + part : "+(" + part + " " + part + "*)")
                        .collect(Collectors.joining(" "));
        if (!lucene) {
            store.findNames(view.snapshot, typed, view.budget, id -> {
                if (!found.containsKey(id) && isInUse(id)) {
                    add(id);
                }
                return wantsMore();
            });
        }
        if (wantsMore() && !search.isBlank()) {
            addByText(search);
        }
        writePage(new Snippets(search));
    }

    private List<Text> add(long resource) {
        meter.hold(Long.SIZE * 2);
        return found.computeIfAbsent(resource, key -> new ArrayList<>(0));
    }

    private boolean isInUse(long id) {
        TripleView all = view.widest;
        return all.holds(id, Scan.ANY, Scan.ANY) || all.holds(Scan.ANY, Scan.ANY, id) || view.snapshot.hasGraph(id);
    }

    private void addByText(String search) {
        SearchHits hits = store.search(view.snapshot, search, view.budget, meter::hold);
        Scan triples = new Scan(view.snapshot, Regime.SIMPLE, GraphSet.ALL, true);
        for (int rank = 0; rank < hits.size() && wantsMore(); rank++) {
            for (triples.open(Scan.ANY, Scan.ANY, hits.id(rank), Scan.ANY); wantsMore() && view.next(triples); ) {
                add(triples.get(0)).add(new Text(triples.get(1), hits.id(rank)));
            }
        }
    }

    private void writePage(Snippets snippets) throws IOException {
        JsonGenerator json = view.json;
        json.writeStartObject();
        json.writeBooleanField("more", !wantsMore());
        json.writeArrayFieldStart("hits");
        for (Map.Entry<Long, List<Text>> hit : Iterables.limit(Iterables.skip(found.entrySet(), offset), PAGE)) {
            json.writeStartObject();
            view.write("term", hit.getKey());
            json.writeArrayFieldStart("types");
            for (Value type : Iterables.limit(
                    view.asserted.terms(view.asserted.objects(hit.getKey(), Vocabulary.TYPE)), TEXTS_OF_EACH)) {
                json.writeString(TermFormatter.full(type));
            }
            json.writeEndArray();
            json.writeArrayFieldStart("texts");
            for (Text text : Iterables.limit(hit.getValue(), TEXTS_OF_EACH)) {
                json.writeStartObject();
                view.write("property", text.property);
                json.writeStringField("snippet", snippets.of((Literal) view.asserted.term(text.string)));
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
