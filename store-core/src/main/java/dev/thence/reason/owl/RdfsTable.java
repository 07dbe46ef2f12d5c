package dev.thence.reason.owl;

import dev.thence.reason.rules.model.Rule;
import java.util.List;

/**
 * The rules of RDFS for the rule engine, which must apply them to the facts and schema that other rules conclude. See
 * {@link RuleTable} for the notation.
 */
final class RdfsTable {
    private static final String TABLE = """
rdfD2 RDFS        |                          | ?x ?p ?y                 | ?p a rdf:Property
rdfs2 RDFS        | ~?p rdfs:domain ?c        | ?x ?p ?y                 | ?x a ?c
rdfs3 RDFS        | ~?p rdfs:range ?c         | ?x ?p ?y                 | ?y a ?c
rdfs4a RDFS       |                          | ?x ?p ?y                 | ?x a rdfs:Resource
rdfs4b RDFS       |                          | ?x ?p ?y                 | ?y a rdfs:Resource
rdfs5 RDFS PATH   | ~?q rdfs:subPropertyOf ?r | ?p rdfs:subPropertyOf ?q | ?p rdfs:subPropertyOf ?r
rdfs6 RDFS        |                          | ?p a rdf:Property        | ?p rdfs:subPropertyOf ?p
rdfs7 RDFS        | ~?p rdfs:subPropertyOf ?q | ?x ?p ?y                 | ?x ?q ?y
rdfs8 RDFS        |                          | ?c a rdfs:Class          | ?c rdfs:subClassOf rdfs:Resource
rdfs9 RDFS        | ~?c rdfs:subClassOf ?d    | ?x a ?c                  | ?x a ?d
rdfs10 RDFS       |                          | ?c a rdfs:Class          | ?c rdfs:subClassOf ?c
rdfs11 RDFS PATH  | ~?d rdfs:subClassOf ?e    | ?c rdfs:subClassOf ?d    | ?c rdfs:subClassOf ?e
rdfs12 RDFS       |                          | ?p a rdfs:ContainerMembershipProperty | ?p rdfs:subPropertyOf rdfs:member
rdfs13 RDFS       |                          | ?c a rdfs:Datatype       | ?c rdfs:subClassOf rdfs:Literal
""";

    /**
     * The rules for {@code rdf:_n}. Its place below {@code rdfs:member} is built in, so that a new {@code rdf:_n} does
     * not cause the rules to be compiled again.
     */
    private static final String MEMBERSHIP = """
rdfs7       | | ?p rdfs:subPropertyOf rdfs:member . ?p is membership . ?x ?p ?y | ?x rdfs:member ?y
rdfs5 PATH  | | ?p rdfs:subPropertyOf ?q . ?q is membership . ?q rdfs:subPropertyOf rdfs:member | ?p rdfs:subPropertyOf rdfs:member
axiom RDFS LEGAL AXIOMATIC | | ?p a rdfs:Resource . ?p is membership
            | ?p a rdf:Property . ?p a rdfs:ContainerMembershipProperty . ?p rdfs:domain rdfs:Resource . ?p rdfs:range rdfs:Resource
""";

    static final List<Rule> RULES = RuleTable.read(TABLE + MEMBERSHIP);

    /** What RDF 1.2 adds. Only a user's rules can bring in a triple term, or an IRI of RDF 1.2, that the data lacks. */
    static final List<Rule> OF_RDF_12 = RuleTable.read("""
rdfD2 RDFS  | | ?x ?p ?t . ?t is literal . ?t predicate ?q | ?q a rdf:Property
rdfs4a RDFS | | ?x ?p ?t . ?t is literal . ?t subject ?s   | ?s a rdfs:Resource
rdfs4b RDFS | | ?x ?p ?t . ?t is literal . ?t object ?o    | ?o a rdfs:Resource
axiom RDFS LEGAL AXIOMATIC | | rdf:reifies a rdfs:Resource | rdf:reifies a rdf:Property . rdf:reifies rdfs:domain rdfs:Resource . rdf:reifies rdfs:range rdfs:Proposition
axiom RDFS LEGAL AXIOMATIC | | rdfs:Proposition a rdfs:Resource | rdf:reifies a rdf:Property
axiom RDFS LEGAL AXIOMATIC | | rdf:dirLangString a rdfs:Resource | rdf:dirLangString a rdfs:Datatype
""");

    /**
     * The same under the names that OWL 2 RL has for six of them: prp-dom, prp-rng, prp-spo1, cax-sco, scm-sco and
     * scm-spo.
     */
    static final List<Rule> AS_IN_OWL = RuleTable.read((TABLE + MEMBERSHIP)
            .replace("rdfs2 ", "prp-dom ")
            .replace("rdfs3 ", "prp-rng ")
            .replace("rdfs7 ", "prp-spo1 ")
            .replace("rdfs9 ", "cax-sco ")
            .replace("rdfs11 ", "scm-sco ")
            .replace("rdfs5 ", "scm-spo "));

    private RdfsTable() {}
}
