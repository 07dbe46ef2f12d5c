package dev.thence.reason.rdfs;

/** The ways one fact yields another, by their names in RDF Semantics. */
public enum RdfsRule {
    /** An axiom about an {@code rdf:_n}, or about an IRI of RDF 1.2, that the fact mentions. */
    AXIOM,
    RDFD2,
    RDFS2,
    RDFS3,
    RDFS4A,
    RDFS4B,
    RDFS5,
    RDFS6,
    RDFS7,
    RDFS8,
    RDFS9,
    RDFS10,
    RDFS11,
    RDFS12,
    RDFS13,
    RDFS14;

    /**
     * Whether it is rdfs5 or rdfs11. Their conclusions are not edges, since following the two premises in turn reaches
     * the same facts.
     */
    boolean isTransitivity() {
        return this == RDFS5 || this == RDFS11;
    }
}
