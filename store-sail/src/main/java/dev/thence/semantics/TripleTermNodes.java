package dev.thence.semantics;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.RDFCollections;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * Spells each triple term of a premise out as a blank node with a triple for each of its parts. A conclusion is spelt out
 * in the same way. So whatever holds of terms, such as that two of them are equal, holds inside triple terms too.
 */
final class TripleTermNodes {
    private static final String NAMESPACE = "urn:thence:triple-term:";

    /** The properties that lead to a term's subject, predicate and object. */
    static final List<IRI> PARTS = Stream.of("subject", "predicate", "object")
            .map(name -> Values.iri(NAMESPACE + name))
            .toList();

    private final Regime regime;
    private final Datatypes datatypes;
    private final List<Statement> triples = new ArrayList<>();
    private final Map<List<Object>, Resource> nodes = new HashMap<>();
    private final Map<Value, Value> originals = new HashMap<>();

    TripleTermNodes(Iterable<? extends Statement> premise, Regime regime, Datatypes datatypes) {
        this.regime = regime;
        this.datatypes = datatypes;
        for (Statement triple : premise) {
            if (triple.getSubject().isTriple() || Rdf12.depth(triple.getObject()) > Rdf12.MAX_DEPTH) {
                throw new InputException(triple.getSubject().isTriple() ? TermCodec.TRIPLE_AS_SUBJECT : Rdf12.TOO_DEEP);
            }
            add(triple.getSubject(), triple.getPredicate(), node(triple.getObject()));
        }
        if (regime == Regime.OWL_RL && !nodes.isEmpty()) {
            // Terms whose parts are the same are the same.
            Resource key = Values.bnode();
            add(Values.iri(NAMESPACE + "Term"), OWL.HASKEY, key);
            RDFCollections.asRDF(PARTS, key, triples);
        }
    }

    /** The premise, with no triple term in it. */
    List<Statement> triples() {
        return triples;
    }

    /** The triple term that a node stands for. Any other term stays as it is. */
    Value original(Value term) {
        return originals.getOrDefault(term, term);
    }

    /** There are propositions whether or not a premise has any. */
    void assumeProposition() {
        if (regime != Regime.SIMPLE && regime != Regime.RDF) {
            node(SimpleValueFactory.getInstance().createTriple(RDF.TYPE, RDF.TYPE, RDF.PROPERTY));
        }
    }

    private Value node(Value term) {
        if (!(term instanceof Triple triple)) {
            return term;
        }
        Value object = node(triple.getObject());
        Object value = object instanceof Literal literal ? datatypes.value(literal) : null;
        return nodes.computeIfAbsent(
                List.of(triple.getSubject(), triple.getPredicate(), value == null ? object : value),
                key -> describe(triple, object));
    }

    private Resource describe(Triple triple, Value object) {
        Resource node = Values.bnode();
        originals.put(node, triple);
        add(node, PARTS.get(0), triple.getSubject());
        add(node, PARTS.get(1), triple.getPredicate());
        add(node, PARTS.get(2), object);
        if (regime != Regime.SIMPLE) {
            add(triple.getPredicate(), RDF.TYPE, RDF.PROPERTY);
        }
        if (regime != Regime.SIMPLE && regime != Regime.RDF) {
            add(node, RDF.TYPE, Rdf12.PROPOSITION);
        }
        if (regime == Regime.OWL_RL) {
            add(node, RDF.TYPE, Values.iri(NAMESPACE + "Term"));
        }
        return node;
    }

    private void add(Resource subject, IRI predicate, Value object) {
        triples.add(SimpleValueFactory.getInstance().createStatement(subject, predicate, object));
    }
}
