package dev.thence.semantics.check;

import dev.thence.quad.TripleView;
import dev.thence.reason.rdfs.Triple;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.semantics.proof.RdfsProver;
import dev.thence.term.Vocabulary;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/** Finds instances of {@code rdf:Statement} that lack a subject, a predicate or an object. */
public final class ReificationCheck {
    private static final List<IRI> PARTS = List.of(RDF.SUBJECT, RDF.PREDICATE, RDF.OBJECT);
    private static final long STATEMENT = Vocabulary.id(RDF.STATEMENT);

    private final TripleView asserted;
    private final TripleView closed;
    private final RdfsProver prover;
    private final Consumer<Finding> out;

    public ReificationCheck(TripleView asserted, TripleView closed, RdfsProver prover, Consumer<Finding> out) {
        this.asserted = asserted;
        this.closed = closed;
        this.prover = prover;
        this.out = out;
    }

    public void run() {
        closed.each(TripleView.ANY, Vocabulary.TYPE, STATEMENT, (node, p, o) -> check(node));
    }

    private void check(long node) {
        List<IRI> missing = PARTS.stream()
                .filter(part -> !closed.holds(node, Vocabulary.id(part), TripleView.ANY))
                .toList();
        if (missing.isEmpty()) {
            return;
        }
        Stream<Fact> parts = PARTS.stream()
                .map(Vocabulary::id)
                .flatMap(part -> Arrays.stream(asserted.objects(node, part))
                        .mapToObj(o -> FactDecoder.fact(closed, node, part, o)));
        Stream<Fact> whyAStatement = prover.prove(new Triple(node, Vocabulary.TYPE, STATEMENT)).assertions().stream();
        out.accept(new Finding(
                Finding.Severity.FINDING,
                "incomplete-reification",
                closed.term(node),
                "reified statements lack " + String.join(" and ", Collections.nCopies(missing.size(), "{}")),
                List.copyOf(missing),
                Stream.concat(parts, whyAStatement).distinct().toList()));
    }
}
