package dev.thence.reason.owl;

import dev.thence.reason.rules.model.Rule;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The OWL 2 RL/RDF rules, from tables 4 to 9 in section 4.3 of OWL 2 Profiles. Six are in {@link RdfsTable}, four in {@link
 * EqualityTable}, and those that need the values of literals are in {@link DatatypeRules} and {@link ValueRules}. See {@link RuleTable}
 * for the notation. A test with {@code !=} or {@code is} is not in the standard; it only skips a conclusion that another rule draws
 * anyway. The predicate {@code on} is {@code owl:onProperty}, for the restrictions that {@link RestrictionTable} lets no other stand for.
 */
final class OwlTable {
    private static final String EQUALITY = """
eq-ref PATH LEGAL | | ?x a rdfs:Resource | ?x owl:sameAs ?x
eq-sym            | | ?x owl:sameAs ?y . ?x != ?y | ?y owl:sameAs ?x
eq-diff1 | | ?x owl:sameAs ?y . ?x owl:differentFrom ?y | false
eq-diff2 | ?x a owl:AllDifferent . ?x owl:members ?list . PAIRS | ?m1 owl:sameAs ?m2 | false
eq-diff3 | ?x a owl:AllDifferent . ?x owl:distinctMembers ?list . PAIRS | ?m1 owl:sameAs ?m2 | false
""";

    private static final String PROPERTIES = """
prp-ap | | | rdfs:label a owl:AnnotationProperty . rdfs:comment a owl:AnnotationProperty . rdfs:seeAlso a owl:AnnotationProperty
    . rdfs:isDefinedBy a owl:AnnotationProperty . owl:deprecated a owl:AnnotationProperty . owl:versionInfo a owl:AnnotationProperty
    . owl:priorVersion a owl:AnnotationProperty . owl:backwardCompatibleWith a owl:AnnotationProperty
    . owl:incompatibleWith a owl:AnnotationProperty
prp-fp EQUATES  | ?p a owl:FunctionalProperty        | ?x ?p ?y1 . ?x ?p ?y2 . ?y1 != ?y2 | ?y1 owl:sameAs ?y2
prp-ifp EQUATES | ?p a owl:InverseFunctionalProperty | ?x1 ?p ?y1 . ?y1 == ?y2 . ?x2 ?p ?y2 . ?x1 != ?x2 | ?x1 owl:sameAs ?x2
prp-irp  | ?p a owl:IrreflexiveProperty       | ?x ?p ?x                           | false
prp-symp | ?p a owl:SymmetricProperty         | ?x ?p ?y                           | ?y ?p ?x
prp-asyp | ?p a owl:AsymmetricProperty        | ?x ?p ?y . ?y ?p ?x                | false
prp-trp  | ?p a owl:TransitiveProperty        | ?x ?p ?y . ?y ?p ?z                | ?x ?p ?z
prp-eqp1 | ?p1 owl:equivalentProperty ?p2 . ?p1 != ?p2 | ?x ?p1 ?y | ?x ?p2 ?y
prp-eqp2 | ?p1 owl:equivalentProperty ?p2 . ?p1 != ?p2 | ?x ?p2 ?y | ?x ?p1 ?y
prp-pdw  | ?p1 owl:propertyDisjointWith ?p2   | ?x ?p1 ?y . ?x ?p2 ?y | false
prp-adp  | ?x a owl:AllDisjointProperties . ?x owl:members ?list . PAIRS | ?u ?m1 ?v . ?u ?m2 ?v | false
prp-inv1 | ?p1 owl:inverseOf ?p2              | ?x ?p1 ?y | ?y ?p2 ?x
prp-inv2 | ?p1 owl:inverseOf ?p2              | ?x ?p2 ?y | ?y ?p1 ?x
prp-npa1 | | ?x owl:sourceIndividual ?i1 . ?x owl:assertionProperty ?p . ?x owl:targetIndividual ?i2 . ?i1 ?p ?i2 | false
prp-npa2 | | ?x owl:sourceIndividual ?i . ?x owl:assertionProperty ?p . ?x owl:targetValue ?lt . ?i ?p ?lt | false
""";

    private static final String CLASSES = """
cls-thing    | | | owl:Thing a owl:Class
cls-nothing1 | | | owl:Nothing a owl:Class
cls-nothing2 | | ?x a owl:Nothing | false
cls-int2 | ?c owl:intersectionOf ?list . EACH | ?y a ?c               | ?y a ?m1
cls-uni  | ?c owl:unionOf ?list . EACH        | ?y a ?m1              | ?y a ?c
cls-com  | ?c1 owl:complementOf ?c2           | ?x a ?c1 . ?x a ?c2   | false
cls-svf1 | ?x owl:someValuesFrom ?y . ?x on ?p        | ?u ?p ?v . ?v a ?y | ?u a ?x
cls-svf2 | ?x owl:someValuesFrom owl:Thing . ?x on ?p | ?u ?p ?v           | ?u a ?x
cls-avf  | ?x owl:allValuesFrom ?y . ?x on ?p         | ?u a ?x . ?u ?p ?v | ?v a ?y
cls-hv1  | ?x owl:hasValue ?y . ?x on ?p              | ?u a ?x            | ?u ?p ?y
cls-hv2  | ?x owl:hasValue ?y . ?x on ?p              | ?u ?p ?y           | ?u a ?x
cls-maxc1 | ?x owl:maxCardinality ?n . ?n = 0 . ?x owl:onProperty ?p | ?u a ?x . ?u ?p ?y | false
cls-maxc2 EQUATES | ?x owl:maxCardinality ?n . ?n = 1 . ?x owl:onProperty ?p | ?u a ?x . ?u ?p ?y1 . ?u ?p ?y2 . ?y1 != ?y2 | ?y1 owl:sameAs ?y2
cls-maxqc1 | ?x owl:maxQualifiedCardinality ?n . ?n = 0 . ?x owl:onProperty ?p . ?x owl:onClass ?c
    | ?u a ?x . ?u ?p ?y . ?y a ?c | false
cls-maxqc2 | ?x owl:maxQualifiedCardinality ?n . ?n = 0 . ?x owl:onProperty ?p . ?x owl:onClass owl:Thing
    | ?u a ?x . ?u ?p ?y | false
cls-maxqc3 EQUATES | ?x owl:maxQualifiedCardinality ?n . ?n = 1 . ?x owl:onProperty ?p . ?x owl:onClass ?c
    | ?u a ?x . ?u ?p ?y1 . ?y1 a ?c . ?u ?p ?y2 . ?y2 a ?c . ?y1 != ?y2 | ?y1 owl:sameAs ?y2
cls-maxqc4 EQUATES | ?x owl:maxQualifiedCardinality ?n . ?n = 1 . ?x owl:onProperty ?p . ?x owl:onClass owl:Thing
    | ?u a ?x . ?u ?p ?y1 . ?u ?p ?y2 . ?y1 != ?y2 | ?y1 owl:sameAs ?y2
cls-oo | ?c owl:oneOf ?list . EACH | | ?m1 a ?c
""";

    private static final String CLASS_AXIOMS = """
cax-eqc1 | ?c1 owl:equivalentClass ?c2 . ?c1 != ?c2 . ?c1 is named | ?x a ?c1            | ?x a ?c2
cax-eqc2 | ?c1 owl:equivalentClass ?c2 . ?c1 != ?c2 . ?c1 is named | ?x a ?c2            | ?x a ?c1
cax-dw   | ?c1 owl:disjointWith ?c2                 | ?x a ?c1 . ?x a ?c2 | false
cax-adc  | ?x a owl:AllDisjointClasses . ?x owl:members ?list . PAIRS | ?z a ?m1 . ?z a ?m2 | false
""";

    /** The datatypes of OWL 2 RL that are not among the axioms of RDFS already. */
    private static final String DATATYPES = """
dt-type1 | | | rdf:PlainLiteral a rdfs:Datatype . rdfs:Literal a rdfs:Datatype
""";

    private static final String SCHEMA = """
scm-cls  | | ?c a owl:Class
    | ?c rdfs:subClassOf ?c . ?c owl:equivalentClass ?c . ?c rdfs:subClassOf owl:Thing . owl:Nothing rdfs:subClassOf ?c
scm-eqc1 | | ?c1 owl:equivalentClass ?c2 | ?c1 rdfs:subClassOf ?c2 . ?c2 rdfs:subClassOf ?c1
scm-eqc2 | | ?c1 rdfs:subClassOf ?c2 . ?c2 rdfs:subClassOf ?c1 | ?c1 owl:equivalentClass ?c2
scm-op   | | ?p a owl:ObjectProperty   | ?p rdfs:subPropertyOf ?p . ?p owl:equivalentProperty ?p
scm-dp   | | ?p a owl:DatatypeProperty | ?p rdfs:subPropertyOf ?p . ?p owl:equivalentProperty ?p
scm-eqp1 | | ?p1 owl:equivalentProperty ?p2 | ?p1 rdfs:subPropertyOf ?p2 . ?p2 rdfs:subPropertyOf ?p1
scm-eqp2 | | ?p1 rdfs:subPropertyOf ?p2 . ?p2 rdfs:subPropertyOf ?p1 | ?p1 owl:equivalentProperty ?p2
scm-dom1 PATH | | ?p rdfs:domain ?c1 . ?c1 rdfs:subClassOf ?c2     | ?p rdfs:domain ?c2
scm-dom2 PATH | | ?p2 rdfs:domain ?c . ?p1 rdfs:subPropertyOf ?p2  | ?p1 rdfs:domain ?c
scm-rng1 PATH | | ?p rdfs:range ?c1 . ?c1 rdfs:subClassOf ?c2      | ?p rdfs:range ?c2
scm-rng2 PATH | | ?p2 rdfs:range ?c . ?p1 rdfs:subPropertyOf ?p2   | ?p1 rdfs:range ?c
scm-hv   | | ?c1 owl:hasValue ?i . ?c1 on ?p1 . ?i == ?j . ?c2 owl:hasValue ?j . ?c2 on ?p2
    . ?p1 rdfs:subPropertyOf ?p2 | ?c1 rdfs:subClassOf ?c2
scm-svf1 | | ?c1 owl:someValuesFrom ?y1 . ?c1 on ?p . ?c2 owl:someValuesFrom ?y2 . ?c2 on ?p
    . ?y1 rdfs:subClassOf ?y2 | ?c1 rdfs:subClassOf ?c2
scm-svf2 | | ?c1 owl:someValuesFrom ?y . ?c1 on ?p1 . ?c2 owl:someValuesFrom ?y . ?c2 on ?p2
    . ?p1 rdfs:subPropertyOf ?p2 | ?c1 rdfs:subClassOf ?c2
scm-avf1 | | ?c1 owl:allValuesFrom ?y1 . ?c1 on ?p . ?c2 owl:allValuesFrom ?y2 . ?c2 on ?p
    . ?y1 rdfs:subClassOf ?y2 | ?c1 rdfs:subClassOf ?c2
scm-avf2 | | ?c1 owl:allValuesFrom ?y . ?c1 on ?p1 . ?c2 owl:allValuesFrom ?y . ?c2 on ?p2
    . ?p1 rdfs:subPropertyOf ?p2 | ?c2 rdfs:subClassOf ?c1
scm-int  | ?c owl:intersectionOf ?list . EACH | | ?c rdfs:subClassOf ?m1
scm-uni  | ?c owl:unionOf ?list . EACH        | | ?m1 rdfs:subClassOf ?c
""";

    static final List<Rule> RULES = Stream.concat(
                    RuleTable.read(EQUALITY + PROPERTIES + CLASSES + CLASS_AXIOMS + DATATYPES + SCHEMA).stream(),
                    Stream.of(
                            RuleTable.ofLists(n -> "prp-spo2 | ?p owl:propertyChainAxiom ?list . ALL | "
                                    + each(n, i -> "?u" + i + " ?m" + i + " ?u" + (i + 1)) + " | ?u1 ?p ?u" + (n + 1)),
                            RuleTable.ofLists(n -> "prp-key EQUATES | ?c owl:hasKey ?list . ALL | ?x a ?c . "
                                    + each(n, i -> "?x ?m" + i + " ?z" + i) + " . ?y a ?c . "
                                    + each(n, i -> "?z" + i + " == ?w" + i + " . ?y ?m" + i + " ?w" + i)
                                    + " . ?x != ?y | ?x owl:sameAs ?y"),
                            RuleTable.ofLists(n -> "cls-int1 | ?c owl:intersectionOf ?list . ALL | "
                                    + each(n, i -> "?y a ?m" + i) + " | ?y a ?c")))
            .toList();

    private OwlTable() {}

    private static String each(int members, IntFunction<String> pattern) {
        return IntStream.rangeClosed(1, members).mapToObj(pattern).collect(Collectors.joining(" . "));
    }
}
