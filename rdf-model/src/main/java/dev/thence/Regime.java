package dev.thence;

import java.util.Locale;

/** An entailment regime: which triples a pattern matches. Each regime includes the ones before it, but for the last. */
public enum Regime {
    /** Asserted triples only. */
    SIMPLE("http://www.w3.org/ns/entailment/Simple"),
    /** Adds the RDF axioms, and {@code p a rdf:Property} for every predicate in use. */
    RDF("http://www.w3.org/ns/entailment/RDF"),
    /** Adds the RDFS axioms, and all that rules rdfs1 to rdfs13 yield. */
    RDFS("http://www.w3.org/ns/entailment/RDFS"),
    /** Adds what the OWL 2 RL/RDF rules yield. A store that does not maintain it works it out when it is asked. */
    OWL_RL("http://www.w3.org/ns/entailment/OWL-RDF-Based"),
    /** What the store maintains, {@link #RDFS} or {@link #OWL_RL}, together with the store's own rules. */
    RULES("urn:thence:entailment:rules");

    private final String iri;

    Regime(String iri) {
        this.iri = iri;
    }

    /** The IRI of this regime, which is the W3C's where it has one. */
    public String iri() {
        return iri;
    }

    /**
     * Reads a regime's name, in any letter case, or its IRI.
     *
     * @throws InputException if the text is neither
     */
    public static Regime parse(String text) {
        for (Regime regime : values()) {
            if (regime.name().equalsIgnoreCase(text.replace('-', '_')) || regime.iri.equals(text)) {
                return regime;
            }
        }
        throw new InputException("unknown regime '" + text + "': use simple, rdf, rdfs, owl-rl or rules");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
