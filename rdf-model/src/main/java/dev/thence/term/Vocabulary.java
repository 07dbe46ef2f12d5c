package dev.thence.term;

import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** The terms that the rules name. Every store gives them these ids, so their order is part of the file format. */
public final class Vocabulary {
    /** The namespaces whose terms the standards define. */
    public static final List<String> NAMESPACES = List.of(RDF.NAMESPACE, RDFS.NAMESPACE, OWL.NAMESPACE, XSD.NAMESPACE);

    /** In the order of their ids. */
    public static final List<IRI> TERMS = List.of(
            RDF.TYPE,
            RDFS.SUBCLASSOF,
            RDFS.SUBPROPERTYOF,
            RDFS.DOMAIN,
            RDFS.RANGE,
            RDFS.MEMBER,
            RDFS.RESOURCE,
            RDFS.CLASS,
            RDF.PROPERTY,
            RDFS.LITERAL,
            RDFS.DATATYPE,
            RDFS.CONTAINERMEMBERSHIPPROPERTY,
            RDF.SUBJECT,
            RDF.PREDICATE,
            RDF.OBJECT,
            RDF.FIRST,
            RDF.REST,
            RDF.VALUE,
            RDF.NIL,
            RDF.LIST,
            RDF.STATEMENT,
            RDF.ALT,
            RDF.BAG,
            RDF.SEQ,
            RDFS.CONTAINER,
            RDFS.SEEALSO,
            RDFS.ISDEFINEDBY,
            RDFS.COMMENT,
            RDFS.LABEL);

    /** The recognised datatypes: the XSD types that RDF 1.1 lists, and two of RDF's own. Their ids come next. */
    public static final List<IRI> DATATYPES = Stream.concat(
                    Stream.of(RDF.LANGSTRING, RDF.XMLLITERAL),
                    Stream.of("""
            string boolean decimal integer double float date time dateTime dateTimeStamp gYear gMonth gDay \
            gYearMonth gMonthDay duration yearMonthDuration dayTimeDuration byte short int long unsignedByte \
            unsignedShort unsignedInt unsignedLong positiveInteger nonNegativeInteger negativeInteger \
            nonPositiveInteger hexBinary base64Binary anyURI language normalizedString token NMTOKEN Name NCName\
            """.split(" "))
                            .map(name -> SimpleValueFactory.getInstance().createIRI(XSD.NAMESPACE + name)))
            .toList();

    public static final long TYPE = id(RDF.TYPE);
    public static final long SUB_CLASS_OF = id(RDFS.SUBCLASSOF);
    public static final long SUB_PROPERTY_OF = id(RDFS.SUBPROPERTYOF);
    public static final long DOMAIN = id(RDFS.DOMAIN);
    public static final long RANGE = id(RDFS.RANGE);
    public static final long MEMBER = id(RDFS.MEMBER);
    public static final long RESOURCE = id(RDFS.RESOURCE);
    public static final long CLASS = id(RDFS.CLASS);
    public static final long PROPERTY = id(RDF.PROPERTY);
    public static final long LITERAL = id(RDFS.LITERAL);
    public static final long DATATYPE = id(RDFS.DATATYPE);
    public static final long MEMBERSHIP_PROPERTY = id(RDFS.CONTAINERMEMBERSHIPPROPERTY);

    private Vocabulary() {}

    /** The id of one of the {@link #TERMS} or {@link #DATATYPES}. */
    public static long id(IRI term) {
        int index = DATATYPES.contains(term) ? TERMS.size() + DATATYPES.indexOf(term) : TERMS.indexOf(term);
        if (index < 0) {
            throw new IllegalArgumentException(term + " has no fixed id");
        }
        return Ids.of(index + 1L, Ids.IRI);
    }

    /** The predicates of RDFS whose objects are classes, in ascending order. */
    public static long[] withClassesForObjects() {
        return LongStream.of(TYPE, SUB_CLASS_OF, DOMAIN, RANGE).sorted().toArray();
    }

    public static boolean hasClassForObject(long predicate) {
        return predicate == TYPE || predicate == SUB_CLASS_OF || predicate == DOMAIN || predicate == RANGE;
    }
}
