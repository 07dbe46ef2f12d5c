package dev.thence;

import java.util.List;
import java.util.Random;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** Quads over a few terms, with the RDFS vocabulary in every position, so that they run into each other. */
public final class RandomQuads {
    private static final List<IRI> SCHEMA =
            List.of(RDF.TYPE, RDFS.SUBCLASSOF, RDFS.SUBPROPERTYOF, RDFS.DOMAIN, RDFS.RANGE);
    private static final List<IRI> VOCABULARY = List.of(
            RDFS.RESOURCE,
            RDFS.CLASS,
            RDF.PROPERTY,
            RDFS.LITERAL,
            RDFS.DATATYPE,
            RDFS.CONTAINERMEMBERSHIPPROPERTY,
            RDFS.MEMBER,
            RDFS.LABEL,
            XSD.INT,
            Values.iri(RDF.NAMESPACE + "_1"),
            Values.iri(RDF.NAMESPACE + "_2"));

    private final Random random;
    private final int names;
    /** How often, in a hundred, a term is from the vocabulary. Some histories are tame and some wild. */
    private final int wildness;

    public RandomQuads(Random random) {
        this.random = random;
        this.names = 3 + random.nextInt(5);
        this.wildness = new int[] {0, 10, 25, 50}[random.nextInt(4)];
    }

    public Statement next() {
        IRI predicate = random.nextInt(10) < 6 ? pick(SCHEMA) : iri();
        Value object = random.nextInt(12) == 0 ? Values.literal("v" + random.nextInt(2)) : node();
        return Statements.statement(
                node(), predicate, object, random.nextInt(3) == 0 ? Turtle.iri("g" + random.nextInt(2)) : null);
    }

    private Resource node() {
        return random.nextInt(12) == 0 ? Values.bnode("b" + random.nextInt(2)) : iri();
    }

    private IRI iri() {
        return random.nextInt(100) >= wildness
                ? Turtle.iri("n" + random.nextInt(names))
                : pick(random.nextBoolean() ? SCHEMA : VOCABULARY);
    }

    public <T> T pick(List<T> from) {
        return from.get(random.nextInt(from.size()));
    }
}
