package dev.thence.reason.rdfs;

import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** The axiomatic triples of RDF 1.1 Semantics, less those about {@code rdf:_n}, which {@link RdfsRules} supplies. */
public final class Axioms {
    /** The axioms of RDF, from section 8. */
    public static final Set<Triple> OF_RDF = rdf();

    /** Those, the axioms of RDFS from section 9, and what rule rdfs1 says of the recognised datatypes. */
    public static final Set<Triple> OF_RDFS = rdfs();

    /** The one axiom of RDF 1.2 that is an edge. It is not among those above, as it holds only while its terms are mentioned. */
    public static final Triple RANGE_OF_REIFIES = new Triple(Ids.REIFIES, Vocabulary.RANGE, Ids.PROPOSITION);

    private Axioms() {}

    private static Set<Triple> rdf() {
        Set<Triple> axioms = new LinkedHashSet<>();
        add(
                axioms,
                RDF.TYPE,
                RDF.PROPERTY,
                RDF.TYPE,
                RDF.SUBJECT,
                RDF.PREDICATE,
                RDF.OBJECT,
                RDF.FIRST,
                RDF.REST,
                RDF.VALUE);
        add(axioms, RDF.TYPE, RDF.LIST, RDF.NIL);
        return Collections.unmodifiableSet(axioms);
    }

    private static Set<Triple> rdfs() {
        Set<Triple> axioms = new LinkedHashSet<>(rdf());
        add(
                axioms,
                RDFS.DOMAIN,
                RDFS.RESOURCE,
                RDF.TYPE,
                RDFS.MEMBER,
                RDFS.SEEALSO,
                RDFS.ISDEFINEDBY,
                RDFS.COMMENT,
                RDFS.LABEL,
                RDF.VALUE);
        add(axioms, RDFS.DOMAIN, RDF.PROPERTY, RDFS.DOMAIN, RDFS.RANGE, RDFS.SUBPROPERTYOF);
        add(axioms, RDFS.DOMAIN, RDFS.CLASS, RDFS.SUBCLASSOF);
        add(axioms, RDFS.DOMAIN, RDF.STATEMENT, RDF.SUBJECT, RDF.PREDICATE, RDF.OBJECT);
        add(axioms, RDFS.DOMAIN, RDF.LIST, RDF.FIRST, RDF.REST);
        add(axioms, RDFS.RANGE, RDFS.CLASS, RDF.TYPE, RDFS.DOMAIN, RDFS.RANGE, RDFS.SUBCLASSOF);
        add(axioms, RDFS.RANGE, RDF.PROPERTY, RDFS.SUBPROPERTYOF);
        add(
                axioms,
                RDFS.RANGE,
                RDFS.RESOURCE,
                RDF.SUBJECT,
                RDF.PREDICATE,
                RDF.OBJECT,
                RDFS.MEMBER,
                RDF.FIRST,
                RDFS.SEEALSO,
                RDFS.ISDEFINEDBY,
                RDF.VALUE);
        add(axioms, RDFS.RANGE, RDF.LIST, RDF.REST);
        add(axioms, RDFS.RANGE, RDFS.LITERAL, RDFS.COMMENT, RDFS.LABEL);
        add(axioms, RDFS.SUBCLASSOF, RDFS.CONTAINER, RDF.ALT, RDF.BAG, RDF.SEQ);
        add(axioms, RDFS.SUBCLASSOF, RDF.PROPERTY, RDFS.CONTAINERMEMBERSHIPPROPERTY);
        add(axioms, RDFS.SUBCLASSOF, RDFS.CLASS, RDFS.DATATYPE);
        add(axioms, RDFS.SUBPROPERTYOF, RDFS.SEEALSO, RDFS.ISDEFINEDBY);
        add(axioms, RDF.TYPE, RDFS.DATATYPE, Vocabulary.DATATYPES.toArray(new IRI[0]));
        return Collections.unmodifiableSet(axioms);
    }

    private static void add(Set<Triple> axioms, IRI predicate, IRI object, IRI... subjects) {
        for (IRI subject : subjects) {
            axioms.add(new Triple(Vocabulary.id(subject), Vocabulary.id(predicate), Vocabulary.id(object)));
        }
    }
}
