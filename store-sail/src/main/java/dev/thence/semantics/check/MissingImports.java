package dev.thence.semantics.check;

import dev.thence.quad.TripleView;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.OWL;

/** The ontologies that the data imports and that are not loaded. Thence fetches none by itself. */
public final class MissingImports {
    private final TripleView asserted;
    private final Long2ObjectMap<List<Fact>> missing = new Long2ObjectLinkedOpenHashMap<>();

    public MissingImports(TripleView asserted) {
        this.asserted = asserted;
        asserted.each(TripleView.ANY, asserted.id(OWL.IMPORTS), TripleView.ANY, (s, p, o) -> {
            if (Ids.isIri(o) && !isLoaded(asserted.term(o).stringValue())) {
                missing.computeIfAbsent(o, key -> new ArrayList<>()).add(FactDecoder.fact(asserted, s, p, o));
            }
        });
    }

    /** An ontology is known by its IRI or that of its version, with or without a final hash or slash. */
    private boolean isLoaded(String iri) {
        String stem = iri.replaceFirst("[#/]$", "");
        return Stream.of(stem, stem + "#", stem + "/").anyMatch(name -> {
            long id = asserted.id(SimpleValueFactory.getInstance().createIRI(name));
            return Vocabulary.NAMESPACES.contains(name)
                    || asserted.holds(id, Vocabulary.TYPE, asserted.id(OWL.ONTOLOGY))
                    || asserted.holds(TripleView.ANY, asserted.id(OWL.VERSIONIRI), id);
        });
    }

    boolean areMissing() {
        return !missing.isEmpty();
    }

    public void report(Consumer<Finding> out) {
        missing.forEach((ontology, triples) -> out.accept(new Finding(
                Finding.Severity.FINDING,
                "missing-import",
                asserted.term(ontology),
                "{} is imported, but not loaded. Classes that it may describe are not judged",
                asserted.terms(ontology),
                triples)));
    }
}
