package dev.thence.workbench;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.Regime;
import dev.thence.io.write.TermFormatter;
import dev.thence.quad.Scan;
import dev.thence.quad.TripleView;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.model.Value;

/** One look at a snapshot: scans by id, and the writing of terms. */
public final class SnapshotView {
    final Snapshot snapshot;
    final Regime regime;

    /** What holds under the regime. */
    final TripleView entailed;

    /** What holds under the regime or by what the store maintains. Things are listed and named by this, whatever the regime. */
    final TripleView widest;

    final TripleView asserted;
    final Names names;
    final JsonGenerator json;
    final Budget budget;
    private int ticks;

    /** The snapshot has the regime's facts. */
    public SnapshotView(Snapshot snapshot, Regime regime, Budget budget, JsonGenerator json) {
        this.snapshot = snapshot;
        this.regime = regime;
        this.budget = budget;
        this.json = json;
        this.entailed = new TripleView(snapshot, regime, budget);
        this.widest = regime == Regime.OWL_RL ? entailed : new TripleView(snapshot, Regime.RULES, budget);
        this.asserted = new TripleView(snapshot, Regime.SIMPLE, budget);
        this.names = new Names(widest, asserted);
    }

    /** A term as a sentence would name it. */
    public String inWords(Value term) {
        return names.inWords(term);
    }

    /** Moves a scan on, within the request's budget. */
    boolean next(Scan scan) {
        if ((++ticks & 1023) == 0) {
            budget.check();
        }
        return scan.next();
    }

    String text(long id) {
        return snapshot.dictionary().term(id).stringValue();
    }

    /** Whether a term belongs to RDF, RDFS, OWL or XML Schema rather than to the data. */
    boolean isStandard(long id) {
        return Vocabulary.NAMESPACES.stream().anyMatch(text(id)::startsWith);
    }

    void write(String field, long id) throws IOException {
        json.writeStringField(field, TermFormatter.full(snapshot.dictionary().term(id)));
    }

    /** Writes a label for each resource. That of a blank node may say what it is, and it is empty where there is nothing to say. */
    public void writeLabels(List<Value> resources) throws IOException {
        json.writeStartArray();
        for (Value resource : resources) {
            long id = asserted.id(resource);
            json.writeString(
                    id == Ids.NONE
                            ? ""
                            : names.label(id)
                                    .or(() -> Ids.isBlank(id) ? names.sketch(id) : Optional.empty())
                                    .orElse(""));
        }
        json.writeEndArray();
    }
}
