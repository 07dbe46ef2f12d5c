package dev.thence.reason.owl;

import dev.thence.reason.rules.model.Rule;
import java.util.List;

/**
 * What a store keeps of the rules dt-type2 and dt-eq, so that OWL's other rules see the values of literals. A guard
 * here names the {@link Need need} that the rule meets. Only cls-hv2 concludes legal RDF, so queries still match
 * literals as terms. See {@link RuleTable} for the notation.
 */
final class ValueRules {
    static final List<Rule> RULES = RuleTable.read("""
            dt-type2 VALUES AXIOMATIC ABOUT_LITERALS | DATATYPE | ?x ?p ?v . ?v is literal . ?v in ?d | ?v a ?d
            dt-eq VALUES AXIOMATIC ABOUT_LITERALS | OBJECTS  | ?x ?p ?v . ?v is literal . ?v canonically ?w | ?v sameValue ?w
            dt-eq VALUES AXIOMATIC ABOUT_LITERALS | SUBJECTS | ?v ?p ?o . ?v is literal . ?o is no-datatype . ?v canonically ?w | ?v sameValue ?w
            dt-eq VALUES AXIOMATIC | | ?v sameValue ?w | ?w sameValue ?v
            dt-eq VALUES AXIOMATIC | | ?u sameValue ?v . ?v sameValue ?w . ?u != ?w | ?u sameValue ?w
            eq-rep-s VALUES ABOUT_LITERALS | SUBJECTS | ?v ?p ?o . ?v is literal . ?o is no-datatype . ?v sameValue ?w | ?w ?p ?o
            cls-hv2 VALUES | CONSTANTS | ?x owl:hasValue ?y . ?x owl:onProperty ?p . ?u ?p ?z . ?z is literal . ?z sameValue ?y | ?u a ?x
            """);

    private ValueRules() {}
}
