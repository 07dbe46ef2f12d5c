package dev.thence;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/**
 * The reference: applies the rules of RDF 1.2 Semantics to all the triples, again and again, until nothing is new. It
 * shares no code with the store, and knows nothing of graphs, edges or counts.
 */
public final class NaiveReasoner {
    private static final String RDF_AXIOMS = """
        rdf:type a rdf:Property . rdf:subject a rdf:Property . rdf:predicate a rdf:Property .
        rdf:object a rdf:Property . rdf:first a rdf:Property . rdf:rest a rdf:Property .
        rdf:value a rdf:Property . rdf:nil a rdf:List .
        """;
    private static final String RDFS_AXIOMS = """
        rdf:type rdfs:domain rdfs:Resource ; rdfs:range rdfs:Class .
        rdfs:domain rdfs:domain rdf:Property ; rdfs:range rdfs:Class .
        rdfs:range rdfs:domain rdf:Property ; rdfs:range rdfs:Class .
        rdfs:subPropertyOf rdfs:domain rdf:Property ; rdfs:range rdf:Property .
        rdfs:subClassOf rdfs:domain rdfs:Class ; rdfs:range rdfs:Class .
        rdf:subject rdfs:domain rdf:Statement ; rdfs:range rdfs:Resource .
        rdf:predicate rdfs:domain rdf:Statement ; rdfs:range rdfs:Resource .
        rdf:object rdfs:domain rdf:Statement ; rdfs:range rdfs:Resource .
        rdfs:member rdfs:domain rdfs:Resource ; rdfs:range rdfs:Resource .
        rdf:first rdfs:domain rdf:List ; rdfs:range rdfs:Resource .
        rdf:rest rdfs:domain rdf:List ; rdfs:range rdf:List .
        rdfs:seeAlso rdfs:domain rdfs:Resource ; rdfs:range rdfs:Resource .
        rdfs:isDefinedBy rdfs:domain rdfs:Resource ; rdfs:range rdfs:Resource ; sp rdfs:seeAlso .
        rdfs:comment rdfs:domain rdfs:Resource ; rdfs:range rdfs:Literal .
        rdfs:label rdfs:domain rdfs:Resource ; rdfs:range rdfs:Literal .
        rdf:value rdfs:domain rdfs:Resource ; rdfs:range rdfs:Resource .
        rdf:Alt sc rdfs:Container . rdf:Bag sc rdfs:Container . rdf:Seq sc rdfs:Container .
        rdfs:ContainerMembershipProperty sc rdf:Property . rdfs:Datatype sc rdfs:Class .
        """;
    private static final String DATATYPES = """
        rdf:langString rdf:XMLLiteral xsd:string xsd:boolean xsd:decimal xsd:integer xsd:double xsd:float
        xsd:date xsd:time xsd:dateTime xsd:dateTimeStamp xsd:gYear xsd:gMonth xsd:gDay xsd:gYearMonth
        xsd:gMonthDay xsd:duration xsd:yearMonthDuration xsd:dayTimeDuration xsd:byte xsd:short xsd:int
        xsd:long xsd:unsignedByte xsd:unsignedShort xsd:unsignedInt xsd:unsignedLong xsd:positiveInteger
        xsd:nonNegativeInteger xsd:negativeInteger xsd:nonPositiveInteger xsd:hexBinary xsd:base64Binary
        xsd:anyURI xsd:language xsd:normalizedString xsd:token xsd:NMTOKEN xsd:Name xsd:NCName
        """;

    /** A generalised triple. */
    public record Fact(Value s, Value p, Value o) {
        public static Fact of(Statement quad) {
            return new Fact(quad.getSubject(), quad.getPredicate(), quad.getObject());
        }
    }

    public static final Set<Fact> OF_RDF = facts(Turtle.parse(RDF_AXIOMS));
    public static final Set<Fact> OF_RDFS =
            facts(Turtle.parse(RDF_AXIOMS + RDFS_AXIOMS + DATATYPES.replaceAll("\\s+", " a rdfs:Datatype . ")));

    /** What follows from the axioms alone follows from any data, so every closure can start from it. */
    private static final Set<Fact> FROM_RDFS_AXIOMS = fixpoint(new HashSet<>(OF_RDFS), Regime.RDFS);

    private NaiveReasoner() {}

    private static Set<Fact> fixpoint(Set<Fact> all, Regime regime) {
        List<Fact> found;
        do {
            found = step(all, regime);
        } while (all.addAll(found));
        return all;
    }

    public static Set<Fact> facts(Collection<Statement> quads) {
        return quads.stream().map(Fact::of).collect(Collectors.toCollection(HashSet::new));
    }

    /** The legal triples that follow from some quads. */
    public static Set<Fact> closure(Collection<Statement> asserted, Regime regime) {
        Set<Fact> all = facts(asserted);
        if (regime != Regime.SIMPLE) {
            all.addAll(regime == Regime.RDF ? OF_RDF : FROM_RDFS_AXIOMS);
            fixpoint(all, regime);
        }
        all.removeIf(fact -> fact.s.isLiteral() || fact.s.isTriple() || !fact.p.isIRI());
        return all;
    }

    public static boolean isMembership(Value term) {
        return term instanceof IRI iri
                && iri.getLocalName().startsWith("_")
                && iri.getNamespace().equals(RDF.NAMESPACE)
                && iri.getLocalName().matches("_[1-9][0-9]*");
    }

    /** The axioms about each {@code rdf:_n} that a fact mentions. */
    public static List<Fact> membershipAxioms(Fact fact, Regime regime) {
        List<Fact> axioms = new ArrayList<>(0);
        for (Value term : List.of(fact.s, fact.p, fact.o)) {
            if (isMembership(term)) {
                axioms.add(new Fact(term, RDF.TYPE, RDF.PROPERTY));
                if (regime == Regime.RDFS) {
                    axioms.add(new Fact(term, RDF.TYPE, RDFS.CONTAINERMEMBERSHIPPROPERTY));
                    axioms.add(new Fact(term, RDFS.DOMAIN, RDFS.RESOURCE));
                    axioms.add(new Fact(term, RDFS.RANGE, RDFS.RESOURCE));
                }
            }
        }
        return axioms;
    }

    private static List<Fact> step(Set<Fact> all, Regime regime) {
        Map<Value, Map<Value, List<Value>>> objects = new HashMap<>();
        all.forEach(fact -> objects.computeIfAbsent(fact.p, key -> new HashMap<>())
                .computeIfAbsent(fact.s, key -> new ArrayList<>())
                .add(fact.o));
        List<Fact> found = new ArrayList<>();
        for (Fact fact : all) {
            found.add(new Fact(fact.p, RDF.TYPE, RDF.PROPERTY));
            found.addAll(membershipAxioms(fact, regime));
            rdf12(fact, regime, found);
            if (regime == Regime.RDFS) {
                rdfs(fact.s, fact.p, fact.o, (s, p) -> objects.get(p).getOrDefault(s, List.of()), found);
            }
        }
        return found;
    }

    /** What follows from the triples that appear in a fact, and the axioms about the IRIs of RDF 1.2 that it mentions. */
    private static void rdf12(Fact fact, Regime regime, List<Fact> found) {
        IRI reifies = Values.iri(RDF.NAMESPACE + "reifies");
        IRI proposition = Values.iri(RDFS.NAMESPACE + "Proposition");
        IRI directed = Values.iri(RDF.NAMESPACE + "dirLangString");
        List<Value> terms = List.of(fact.s, fact.p, fact.o);
        if (terms.contains(reifies) || (regime == Regime.RDFS && terms.contains(proposition))) {
            found.add(new Fact(reifies, RDF.TYPE, RDF.PROPERTY));
            found.addAll(
                    regime == Regime.RDF
                            ? List.of()
                            : List.of(
                                    new Fact(reifies, RDFS.DOMAIN, RDFS.RESOURCE),
                                    new Fact(reifies, RDFS.RANGE, proposition)));
        }
        if (regime == Regime.RDFS && terms.contains(directed)) {
            found.add(new Fact(directed, RDF.TYPE, RDFS.DATATYPE));
        }
        if (fact.o instanceof org.eclipse.rdf4j.model.Triple term) {
            Fact inner = new Fact(term.getSubject(), term.getPredicate(), term.getObject());
            found.add(new Fact(inner.p, RDF.TYPE, RDF.PROPERTY));
            found.addAll(membershipAxioms(inner, regime));
            found.addAll(
                    regime == Regime.RDF
                            ? List.of()
                            : List.of(
                                    new Fact(term, RDF.TYPE, proposition),
                                    new Fact(inner.s, RDF.TYPE, RDFS.RESOURCE),
                                    new Fact(inner.o, RDF.TYPE, RDFS.RESOURCE)));
            rdf12(inner, regime, found);
        }
    }

    private static void rdfs(
            Value s, Value p, Value o, BiFunction<Value, Value, List<Value>> objects, List<Fact> found) {
        found.add(new Fact(s, RDF.TYPE, RDFS.RESOURCE));
        found.add(new Fact(o, RDF.TYPE, RDFS.RESOURCE));
        objects.apply(p, RDFS.DOMAIN).forEach(c -> found.add(new Fact(s, RDF.TYPE, c)));
        objects.apply(p, RDFS.RANGE).forEach(c -> found.add(new Fact(o, RDF.TYPE, c)));
        objects.apply(p, RDFS.SUBPROPERTYOF).forEach(q -> found.add(new Fact(s, q, o)));
        if (p.equals(RDFS.SUBPROPERTYOF) || p.equals(RDFS.SUBCLASSOF)) {
            objects.apply(o, p).forEach(next -> found.add(new Fact(s, p, next)));
        }
        if (p.equals(RDF.TYPE)) {
            objects.apply(o, RDFS.SUBCLASSOF).forEach(c -> found.add(new Fact(s, p, c)));
            if (o.equals(RDF.PROPERTY)) {
                found.add(new Fact(s, RDFS.SUBPROPERTYOF, s));
            } else if (o.equals(RDFS.CLASS)) {
                found.add(new Fact(s, RDFS.SUBCLASSOF, RDFS.RESOURCE));
                found.add(new Fact(s, RDFS.SUBCLASSOF, s));
            } else if (o.equals(RDFS.CONTAINERMEMBERSHIPPROPERTY)) {
                found.add(new Fact(s, RDFS.SUBPROPERTYOF, RDFS.MEMBER));
            } else if (o.equals(RDFS.DATATYPE)) {
                found.add(new Fact(s, RDFS.SUBCLASSOF, RDFS.LITERAL));
            }
        }
    }
}
