package dev.thence.reason.rdfs;

/** The ways one fact yields another, by their names in RDF 1.1 Semantics. */
public enum RdfsRule {
    /** An axiom about an {@code rdf:_n} that the fact mentions. */
    MEMBERSHIP_AXIOM,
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
    RDFS13;

    /** What a transitivity rule yields is no edge: walking its two premises gets as far. */
    boolean isTransitivity() {
        return this == RDFS5 || this == RDFS11;
    }
}
