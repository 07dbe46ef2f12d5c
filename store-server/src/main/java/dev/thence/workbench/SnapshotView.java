package dev.thence.workbench;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.Regime;
import dev.thence.io.write.TermFormatter;
import dev.thence.quad.Scan;
import dev.thence.quad.TripleView;
import dev.thence.semantics.check.ClassExpressions;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Literals;
import org.jspecify.annotations.Nullable;

/** One look at a snapshot: scans by id, and the writing of terms. */
final class SnapshotView {

    private static final List<String> NAMING = List.of("label", "prefLabel", "name", "title");

    final Snapshot snapshot;

    /** All that the store maintains. */
    final TripleView entailed;

    final TripleView asserted;
    final JsonGenerator json;

    private final Budget budget;

    private long @Nullable [] naming;
    private int ticks;

    SnapshotView(Snapshot snapshot, Budget budget, JsonGenerator json) {
        this.snapshot = snapshot;
        this.budget = budget;
        this.json = json;
        this.entailed = new TripleView(snapshot, Regime.RULES, budget);
        this.asserted = new TripleView(snapshot, Regime.SIMPLE, budget);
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

    /** Writes a term and, if it has one, its label. */
    void writeLabelled(long id) throws IOException {
        write("term", id);
        Optional<String> label = label(id).or(() -> Ids.isBlank(id) ? sketch(id) : Optional.empty());
        if (label.isPresent()) {
            json.writeStringField("label", label.get());
        }
    }

    /** One in English or in no language, for choice. Each vocabulary has a property of its own for names. */
    Optional<String> label(long id) {
        if (naming == null) {
            naming = NAMING.stream()
                    .flatMapToLong(name -> LongStream.of(entailed.subjects(Vocabulary.TYPE, Vocabulary.PROPERTY))
                            .filter(property -> Ids.isIri(property)
                                    && ((IRI) entailed.term(property))
                                            .getLocalName()
                                            .equals(name)))
                    .toArray();
        }
        return LongStream.of(naming)
                .flatMap(property -> LongStream.of(entailed.objects(id, property)))
                .filter(Ids::isLiteral)
                .mapToObj(each -> (Literal) entailed.term(each))
                .min(Comparator.comparing(
                        each -> !Literals.langMatches(each.getLanguage().orElse("en"), "en")))
                .map(Literal::getLabel);
    }

    /** What a blank node is, for want of a name: the class that it defines, or else its type. */
    private Optional<String> sketch(long node) {
        Function<Value, String> brief =
                term -> term instanceof IRI iri ? iri.getLocalName() : term.isBNode() ? "[]" : TermFormatter.full(term);
        return Optional.of(new ClassExpressions(asserted).describe(asserted.term(node), brief))
                .filter(definition -> !definition.equals("[]"))
                .or(() -> asserted.terms(asserted.objects(node, Vocabulary.TYPE)).stream()
                        .filter(Value::isIRI)
                        .findFirst()
                        .map(type -> "a " + brief.apply(type)));
    }
}
