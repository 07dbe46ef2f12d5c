package dev.thence.shacl.rule;

import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** The terms of SHACL's Advanced Features that RDF4J's vocabulary lacks. */
final class Af {
    static final IRI RULE = term("rule");
    static final IRI CONDITION = term("condition");
    static final IRI SUBJECT = term("subject");
    static final IRI PREDICATE = term("predicate");
    static final IRI OBJECT = term("object");
    static final IRI THIS = term("this");
    static final IRI NODES = term("nodes");
    static final IRI FILTER_SHAPE = term("filterShape");
    static final IRI UNION = term("union");
    static final IRI INTERSECTION = term("intersection");

    private Af() {}

    private static IRI term(String name) {
        return Values.iri(SHACL.NAMESPACE, name);
    }
}
