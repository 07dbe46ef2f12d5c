package dev.thence.query;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.store.Scan;
import dev.thence.text.Hits;
import dev.thence.text.Snippets;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.HashSet;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * Joins the strings that match a search with the triples that have them as object. A subject matches once, with its best
 * string's score; or once for each property and each string, where the query asks for the property or the snippet.
 */
final class TextSearch extends Operator {
    /** What tells solutions apart. A part that the query does not ask for is 0. */
    private record Match(long subject, long property, long string, long graph) {}

    private static final int ABSENT = -1;
    private static final int MATCH_BYTES = 96;
    private static final int RANK_BYTES = 32;

    private final Evaluation evaluation;
    private final int subject;
    private final int node;
    private final int query;
    private final int property;
    private final int score;
    private final int snippet;
    private final int graph;
    private final Scan scan;
    private final Set<Match> seen = new HashSet<>();

    private @Nullable Search search;
    /** The ranks of the hits that are still to be joined. */
    private PrimitiveIterator.OfInt ranks = IntStream.empty().iterator();

    private int rank;
    private boolean scanning;
    private int mark;

    /** One text's hits, which are kept for as long as the operator is opened with that text. */
    private final class Search {
        final String text;
        final Hits hits;
        final Snippets snippets;
        final Long2IntOpenHashMap rankById = new Long2IntOpenHashMap(0);

        Search(String text) {
            this.text = text;
            this.hits = evaluation.search(text);
            this.snippets = new Snippets(text);
            rankById.defaultReturnValue(ABSENT);
        }

        int rankOf(long id) {
            if (rankById.size() < hits.size()) {
                meter.hold((long) RANK_BYTES * hits.size());
                IntStream.range(0, hits.size()).forEach(each -> rankById.put(hits.id(each), each));
            }
            return rankById.get(id);
        }

        void release() {
            meter.hold(-(long) RANK_BYTES * rankById.size() - (long) Hits.BYTES_EACH * hits.size());
        }
    }

    TextSearch(Evaluation evaluation, SearchPattern pattern, Scope scope) {
        super(evaluation, "Text search");
        ToIntFunction<String> slot =
                name -> pattern.part(name) == null ? ABSENT : scope.slot(requireNonNull(pattern.part(name)));
        this.evaluation = evaluation;
        subject = scope.slot(pattern.matches.getSubjectVar());
        node = scope.slot(pattern.matches.getObjectVar());
        query = scope.slot(pattern.query());
        property = slot.applyAsInt("property");
        score = slot.applyAsInt("score");
        snippet = slot.applyAsInt("snippet");
        int active = GraphScope.slot(pattern.matches.getContextVar(), scope);
        graph = active == Scope.DEFAULT_GRAPH ? ABSENT : active;
        scan = evaluation.newScan(graph != ABSENT);
    }

    @Override
    void open() {
        if (!(row.value(query) instanceof Literal text)) {
            throw new InputException("search:query takes a string, or a variable that is bound to one");
        }
        if (search == null || !search.text.equals(text.getLabel())) {
            if (search != null) {
                search.release();
            }
            search = new Search(text.getLabel());
        }
        mark = row.mark();
        meter.hold(-(long) MATCH_BYTES * seen.size());
        seen.clear();
        scanning = false;
        evaluation.observe(term(subject), term(property), null, graph != ABSENT, term(graph));
        ranks = (row.isBound(subject) ? ranksOfSubject(search) : IntStream.range(0, search.hits.size())).iterator();
    }

    private IntStream ranksOfSubject(Search current) {
        IntStream.Builder found = IntStream.builder();
        for (scan.open(id(subject), id(property), Scan.ANY, id(graph)); scan.next(); meter.tick()) {
            found.add(current.rankOf(scan.get(2)));
        }
        return found.build().filter(each -> each != ABSENT).sorted().distinct();
    }

    private long id(int slot) {
        return slot != ABSENT && row.isBound(slot) ? row.id(slot) : Scan.ANY;
    }

    private @Nullable Value term(int slot) {
        return slot == ABSENT ? null : row.value(slot);
    }

    @Override
    boolean advance() {
        Search current = requireNonNull(search);
        for (row.undo(mark); ; row.undo(mark)) {
            meter.tick();
            scanning = scanning && scan.next();
            if (scanning && isNew() && bind(current)) {
                return true;
            }
            if (!scanning) {
                if (!ranks.hasNext()) {
                    return false;
                }
                rank = ranks.nextInt();
                scan.open(id(subject), id(property), current.hits.id(rank), id(graph));
                scanning = true;
            }
        }
    }

    private boolean isNew() {
        boolean added = seen.add(new Match(
                scan.get(0),
                property == ABSENT ? 0 : scan.get(1),
                snippet == ABSENT ? 0 : scan.get(2),
                graph == ABSENT ? 0 : scan.get(Scan.GRAPH)));
        meter.hold(added ? MATCH_BYTES : 0);
        return added;
    }

    private boolean bind(Search current) {
        ValueFactory values = SimpleValueFactory.getInstance();
        // The node between the brackets stands for no term, and any will do.
        return row.unify(node, row.isBound(node) ? Row.UNBOUND : scan.get(0))
                && row.unify(subject, scan.get(0))
                && (property == ABSENT || row.unify(property, scan.get(1)))
                && (graph == ABSENT || row.unify(graph, scan.get(Scan.GRAPH)))
                && (score == ABSENT || row.unify(score, values.createLiteral(current.hits.score(rank))))
                && (snippet == ABSENT
                        || row.unify(snippet, values.createLiteral(current.snippets.of((Literal)
                                requireNonNull(row.term(scan.get(2)))))));
    }
}
