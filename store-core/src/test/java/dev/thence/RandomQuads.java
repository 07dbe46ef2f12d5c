package dev.thence;

import dev.thence.term.Rdf12;
import java.util.List;
import java.util.Random;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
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

    private final boolean rdf12;

    public RandomQuads(Random random) {
        this(random, false);
    }

    /** With {@code rdf12} they have triple terms, base directions and the IRIs of RDF 1.2. */
    public RandomQuads(Random random, boolean rdf12) {
        this.rdf12 = rdf12;
        this.random = random;
        this.names = 3 + random.nextInt(5);
        this.wildness = new int[] {0, 10, 25, 50}[random.nextInt(4)];
    }

    public Statement next() {
        IRI predicate = random.nextInt(10) < 6 ? pick(SCHEMA) : iri();
        Value object = random.nextInt(12) == 0 ? Values.literal("v" + random.nextInt(2)) : node();
        return Statements.statement(
                node(),
                predicate,
                rdf12 && random.nextInt(3) == 0 ? tripleTerm() : object,
                random.nextInt(3) == 0 ? Turtle.iri("g" + random.nextInt(2)) : null);
    }

    private Value tripleTerm() {
        Value object = switch (random.nextInt(6)) {
            case 0 -> tripleTerm();
            case 1 -> SimpleValueFactory.getInstance().createLiteral("v", pick(List.of("en", "en--ltr", "en--rtl")));
            case 2 -> Values.literal(random.nextInt(2));
            default -> node();
        };
        return Values.triple(node(), iri(), object);
    }

    private Resource node() {
        return random.nextInt(12) == 0 ? Values.bnode("b" + random.nextInt(2)) : iri();
    }

    private IRI iri() {
        return rdf12 && random.nextInt(8) == 0
                ? pick(Rdf12.IRIS)
                : random.nextInt(100) >= wildness
                        ? Turtle.iri("n" + random.nextInt(names))
                        : pick(random.nextBoolean() ? SCHEMA : VOCABULARY);
    }

    public <T> T pick(List<T> from) {
        return from.get(random.nextInt(from.size()));
    }
}
