package dev.thence.sparql.exec.scan;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.quad.Scan;
import dev.thence.search.SearchHits;
import dev.thence.search.Snippets;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.ExpandingJoin;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.expr.Row;
import dev.thence.store.Store;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.HashSet;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * Joins the strings that match a search with the triples that have them as object. A subject matches once, with its
 * best string's score; or once for each property and each string, where the query asks for the property, the snippet or
 * the string.
 */
public final class TextSearch extends ExpandingJoin {
    private static final int SUBJECT = 0;
    private static final int NODE = 1;
    private static final int TEXT = 2;
    private static final int PROPERTY = 3;
    private static final int SCORE = 4;
    private static final int SNIPPET = 5;
    private static final int GRAPH = 6;
    private static final int LITERAL = 7;
    private static final int MATCH_BYTES = 96;
    private static final int RANK_BYTES = 32;

    /** What tells solutions apart. A part that the query does not ask for is 0. */
    private record Match(long subject, long property, long string, long graph) {}

    /** One text's hits, which are kept for as long as the rows have that text. */
    private record Search(String text, SearchHits hits, Snippets snippets, Long2IntOpenHashMap rankById) {}

    private final Pattern.TextSearch pattern;
    private final GraphSource source;
    private final Scan scan;
    private final Set<Match> seen = new HashSet<>();
    private final MemoryReservation memory;
    private @Nullable Search search;

    /** The ranks of the hits that are still to be joined. */
    private PrimitiveIterator.OfInt ranks = IntStream.empty().iterator();

    private int rank;
    private boolean scanning;

    public TextSearch(Execution execution, Pattern.TextSearch pattern, RequiredOutput required) {
        super(
                execution,
                Arrays.asList(
                        pattern.subject(),
                        pattern.node(),
                        pattern.text(),
                        pattern.property(),
                        pattern.score(),
                        pattern.snippet(),
                        pattern.graph(),
                        pattern.literal()),
                required);
        this.pattern = pattern;
        this.source = execution.dataset.source(pattern.graph());
        this.scan = source.scan();
        this.memory = new MemoryReservation(execution);
    }

    @Override
    public void start() {
        Store store = execution.resources.store();
        if (store == null) {
            throw new InputException("text search cannot be used here");
        }
        if (!(term(TEXT) instanceof Literal text)) {
            throw new InputException("search:query takes a string, or a variable that is bound to one");
        }
        if (search == null || !search.text.equals(text.getLabel())) {
            execution.meter.hold(search == null ? 0 : -(long) SearchHits.BYTES_EACH * search.hits.size());
            SearchHits hits = store.search(
                    execution.dataset.snapshot(), text.getLabel(), execution.meter::tick, execution.meter::hold);
            search = new Search(text.getLabel(), hits, new Snippets(text.getLabel()), new Long2IntOpenHashMap(0));
        }
        seen.clear();
        scanning = false;
        source.observe(term(SUBJECT), term(PROPERTY), null, term(GRAPH));
        boolean absent = known.ids[SUBJECT] == Row.NO_ID
                || known.ids[PROPERTY] == Row.NO_ID
                || (known.ids[GRAPH] == Row.NO_ID && !source.content().merged());
        ranks = (absent
                        ? IntStream.empty()
                        : known.ids[SUBJECT] != Ids.NONE
                                ? ranksOfSubject(search)
                                : IntStream.range(0, search.hits.size()))
                .iterator();
    }

    private IntStream ranksOfSubject(Search current) {
        for (int each = current.rankById.size(); each < current.hits.size(); each++) {
            current.rankById.put(current.hits.id(each), each);
        }
        IntStream.Builder found = IntStream.builder();
        for (scan.open(id(SUBJECT), id(PROPERTY), Scan.ANY, id(GRAPH)); scan.next(); execution.meter.tick()) {
            found.add(current.rankById.getOrDefault(scan.get(2), -1));
        }
        return found.build().filter(each -> each >= 0).sorted().distinct();
    }

    private long id(int place) {
        return known.ids[place] == Ids.NONE
                        || (place == GRAPH && source.content().merged())
                ? Scan.ANY
                : known.ids[place];
    }

    @Override
    public boolean advance() {
        Search current = requireNonNull(search);
        while (scanning || ranks.hasNext()) {
            execution.meter.tick();
            if (!scanning) {
                rank = ranks.nextInt();
                scan.open(id(SUBJECT), id(PROPERTY), current.hits.id(rank), id(GRAPH));
            }
            scanning = scan.next();
            if (scanning
                    && seen.add(new Match(
                            scan.get(0),
                            pattern.property() == null ? 0 : scan.get(1),
                            pattern.snippet() == null && pattern.literal() == null ? 0 : scan.get(2),
                            source.content().merged() ? 0 : scan.get(Scan.GRAPH)))) {
                memory.require((long) MATCH_BYTES * seen.size() + (long) RANK_BYTES * current.rankById.size());
                bind(current);
                return true;
            }
        }
        return false;
    }

    private void bind(Search current) {
        ValueFactory values = SimpleValueFactory.getInstance();
        match.ids[SUBJECT] = scan.get(0);
        match.ids[PROPERTY] = scan.get(1);
        match.ids[LITERAL] = scan.get(2);
        repeat(GRAPH, GRAPH);
        match.ids[GRAPH] = source.content().merged() ? known.ids[GRAPH] : scan.get(Scan.GRAPH);
        repeat(TEXT, TEXT);
        // The node between the brackets stands for no term, and any will do.
        repeat(NODE, NODE);
        match.ids[NODE] = known.ids[NODE] == Ids.NONE ? scan.get(0) : known.ids[NODE];
        if (pattern.score() != null) {
            set(match, SCORE, values.createLiteral(current.hits.score(rank)));
        }
        if (pattern.snippet() != null) {
            set(match, SNIPPET, values.createLiteral(current.snippets.of((Literal)
                    execution.dictionary.term(scan.get(2)))));
        }
    }
}
