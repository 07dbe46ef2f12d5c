package dev.thence.reason.owl;

import dev.thence.reason.rules.model.Rule;
import java.util.List;

/**
 * The rules that let one restriction stand for all those with the same definition. OWL's own rules take only the restrictions that are
 * {@link Hidden#ON} a property. Each of the others is {@link Hidden#LIKE} one of those, and is stored as its subclass, but not the other
 * way round. See {@link RuleTable} for the notation.
 */
final class RestrictionTable {

    private static final List<String> QUANTIFIERS = List.of("owl:someValuesFrom", "owl:allValuesFrom");

    /** These propose that a restriction is on a property, and the engine then chooses. */
    private static final String PROPOSALS = """
            on RESTATES | | ?c owl:onProperty ?p | ?c on ?p
            on SHARES   | | ?c like ?r . ?c owl:someValuesFrom ?y . ?c owl:onProperty ?p | ?c on ?p
            on SHARES   | | ?c like ?r . ?c owl:allValuesFrom ?y . ?c owl:onProperty ?p  | ?c on ?p
            on SHARES   | | ?c like ?r . ?c owl:hasValue ?y . ?c owl:onProperty ?p       | ?c on ?p
            on SHARES   | | ?c like ?r . ?c a owl:Restriction . ?c owl:onProperty ?p     | ?c on ?p
            """;

    /** Each has the member's definition, then the representative's, and then what makes them subclasses of one another. */
    private static final String LIKENESS = """
            scm-svf1 SUPPORTS SHARES | | ?m owl:someValuesFrom ?y . ?m owl:onProperty ?p . ?r owl:someValuesFrom ?y . ?r on ?p . ?y rdfs:subClassOf ?y | ?m like ?r
            scm-svf2 SUPPORTS SHARES | | ?m owl:someValuesFrom ?y . ?m owl:onProperty ?p . ?r owl:someValuesFrom ?y . ?r on ?p . ?p rdfs:subPropertyOf ?p | ?m like ?r
            scm-avf1 SUPPORTS SHARES | | ?m owl:allValuesFrom ?y . ?m owl:onProperty ?p . ?r owl:allValuesFrom ?y . ?r on ?p . ?y rdfs:subClassOf ?y | ?m like ?r
            scm-avf2 SUPPORTS SHARES | | ?m owl:allValuesFrom ?y . ?m owl:onProperty ?p . ?r owl:allValuesFrom ?y . ?r on ?p . ?p rdfs:subPropertyOf ?p | ?m like ?r
            scm-hv SUPPORTS SHARES   | | ?m owl:hasValue ?y . ?m owl:onProperty ?p . ?r owl:hasValue ?y . ?r on ?p . ?p rdfs:subPropertyOf ?p | ?m like ?r
            """;

    private static final String NESTED_LIKENESS = """
            scm-svf1 SUPPORTS SHARES | | ?m owl:someValuesFrom ?y . ?m owl:onProperty ?p . ?r owl:someValuesFrom ?z . ?r on ?p . ALIKE | ?m like ?r
            scm-avf1 SUPPORTS SHARES | | ?m owl:allValuesFrom ?y . ?m owl:onProperty ?p . ?r owl:allValuesFrom ?z . ?r on ?p . ALIKE | ?m like ?r
            """;

    /** The last two are for a member whose filler is not its representative's, and so may be shared with what that one's is not. */
    private static final String SHARING = """
            like RESTATES SHARES | | ?from like ?to | ?from rdfs:subClassOf ?to
            scm-sco SHARES | | ?to like ?from . ~?to rdfs:subClassOf ?d . ?d != ?to | ?from rdfs:subClassOf ?d
            scm-svf2 SHARES | | ?c1 owl:someValuesFrom ?y . ?y is blank . ?c1 owl:onProperty ?p1 . ?c2 owl:someValuesFrom ?y . ?c2 owl:onProperty ?p2
                . ?p1 != ?p2 . ?p1 rdfs:subPropertyOf ?p2 | ?c1 rdfs:subClassOf ?c2
            scm-avf2 SHARES | | ?c1 owl:allValuesFrom ?y . ?y is blank . ?c1 owl:onProperty ?p1 . ?c2 owl:allValuesFrom ?y . ?c2 owl:onProperty ?p2
                . ?p1 != ?p2 . ?p1 rdfs:subPropertyOf ?p2 | ?c2 rdfs:subClassOf ?c1
            """;

    /** What a member gets of its representative's facts after all. The subclasses are paths, so that they give no further rules. */
    private static final String COPIES = """
            cax-sco | ?from membersFor ?to | ?x a ?from | ?x a ?to
            scm-sco PATH SHARES | | ?c rdfs:subClassOf ?from . ?from subclassesFor ?to | ?c rdfs:subClassOf ?to
            like RESTATES SHARES | | ?from subclassesFor ?to | ?from membersFor ?to
            like RESTATES SHARES | LIKE_MEMBERS    | ?to like ?from | ?from membersFor ?to
            like RESTATES SHARES | LIKE_SUBCLASSES | ?to like ?from | ?from subclassesFor ?to
            """;

    /** The uses of a member that make some rule ask for its own members. */
    private static final List<String> ASKING_FOR_MEMBERS = List.of(
            "?x rdf:first ?to",
            "?x owl:onClass ?to",
            "?x owl:complementOf ?to",
            "?to owl:complementOf ?x",
            "?x owl:disjointWith ?to",
            "?to owl:disjointWith ?x",
            "?to owl:hasKey ?x",
            "?to owl:maxCardinality ?x",
            "?to owl:maxQualifiedCardinality ?x",
            "?to on ?x");

    /** Those that make one ask for its subclasses. The last is another name for a predicate whose objects are classes. */
    private static final String ASKING_FOR_SUBCLASSES = RuleTable.forEach("""
                    like RESTATES SHARES | | ?to like ?from . ?x FILLER ?to . ?x on ?p | ?from subclassesFor ?to
                    like RESTATES SHARES | LIKE_NESTED | ?to like ?from . ?to FILLER ?y . ?y is blank | ?from subclassesFor ?to
                    """, "FILLER", QUANTIFIERS)
            + RuleTable.forEach(
                    "like RESTATES SHARES | | ?to like ?from . NAME owl:sameAs ?z . ?z != NAME | ?from subclassesFor ?to\n",
                    "NAME",
                    List.of("?to", "rdf:type", "rdfs:subClassOf", "rdfs:domain", "rdfs:range", "owl:equivalentClass"));

    static final List<Rule> RULES = RuleTable.read(PROPOSALS
            + LIKENESS
            + RuleTable.forEach(
                    NESTED_LIKENESS, "ALIKE", List.of("?y like ?z", "?z like ?y", "?y like ?w . ?z like ?w"))
            + SHARING
            + COPIES
            + RuleTable.forEach(
                    "like RESTATES SHARES | | ?to like ?from . USE | ?from membersFor ?to\n", "USE", ASKING_FOR_MEMBERS)
            + ASKING_FOR_SUBCLASSES);

    private RestrictionTable() {}
}
