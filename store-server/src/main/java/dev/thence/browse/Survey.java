package dev.thence.browse;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.Regime;
import dev.thence.query.Budget;
import dev.thence.request.Notation;
import dev.thence.store.Graphs;
import dev.thence.store.Scan;
import dev.thence.store.Snapshot;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.util.Literals;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** One look at a snapshot: scans by id, and the writing of terms. */
final class Survey {
    private static final List<String> STANDARD = List.of(RDF.NAMESPACE, RDFS.NAMESPACE, XSD.NAMESPACE, OWL.NAMESPACE);

    final Snapshot snapshot;
    final JsonGenerator json;

    private final Budget budget;
    private final Scan probe;
    private final long label;
    private int ticks;

    Survey(Snapshot snapshot, Budget budget, JsonGenerator json) {
        this.snapshot = snapshot;
        this.budget = budget;
        this.json = json;
        this.probe = scan(Regime.RDFS);
        this.label = snapshot.dictionary().id(RDFS.LABEL);
    }

    /** Over all graphs, with each triple once. */
    Scan scan(Regime regime) {
        return new Scan(snapshot, regime, Graphs.ALL, true);
    }

    /** Moves a scan on, within the request's budget. */
    boolean next(Scan scan) {
        if ((++ticks & 1023) == 0) {
            budget.check();
        }
        return scan.next();
    }

    /** The terms in the one open place of a pattern, under RDFS. */
    long[] find(long s, long p, long o) {
        LongArrayList found = new LongArrayList();
        for (probe.open(s, p, o, Scan.ANY); next(probe); ) {
            found.add(probe.get(s == Scan.ANY ? 0 : 2));
        }
        return found.toLongArray();
    }

    boolean holds(long s, long p, long o) {
        return next(probe.open(s, p, o, Scan.ANY));
    }

    long count(Regime regime, long p, long o) {
        budget.check();
        return scan(regime).open(Scan.ANY, p, o, Scan.ANY).count();
    }

    String text(long id) {
        return snapshot.dictionary().term(id).stringValue();
    }

    /** Whether a term belongs to RDF, RDFS, OWL or XML Schema rather than to the data. */
    boolean isStandard(long id) {
        return STANDARD.stream().anyMatch(text(id)::startsWith);
    }

    void write(String field, long id) throws IOException {
        json.writeStringField(field, Notation.full(snapshot.dictionary().term(id)));
    }

    /** Writes a term and, if it has one, its label: one in English or in no language, for choice. */
    void writeLabelled(long id) throws IOException {
        write("term", id);
        Optional<Literal> best = LongStream.of(find(id, label, Scan.ANY))
                .filter(Ids::isLiteral)
                .mapToObj(each -> (Literal) snapshot.dictionary().term(each))
                .min(Comparator.comparing(
                        each -> !Literals.langMatches(each.getLanguage().orElse("en"), "en")));
        if (best.isPresent()) {
            json.writeStringField("label", best.get().getLabel());
        }
    }
}
