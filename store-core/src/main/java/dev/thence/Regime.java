package dev.thence;

import java.util.Locale;

/** An entailment regime: which triples a pattern matches. Each regime includes the ones before it. */
public enum Regime {
    /** Asserted triples only. */
    SIMPLE("Simple"),
    /** Adds the RDF axioms, and {@code p a rdf:Property} for every predicate in use. */
    RDF("RDF"),
    /** Adds the RDFS axioms, and all that rules rdfs1 to rdfs13 yield. */
    RDFS("RDFS");

    private final String iri;

    Regime(String name) {
        this.iri = "http://www.w3.org/ns/entailment/" + name;
    }

    /** The IRI that the W3C gives this regime. */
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
            if (regime.name().equalsIgnoreCase(text) || regime.iri.equals(text)) {
                return regime;
            }
        }
        throw new InputException("unknown regime '" + text + "': use simple, rdf or rdfs");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
