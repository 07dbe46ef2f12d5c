package dev.thence.term;

import dev.thence.limit.LimitException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;

/**
 * The terms that RDF 1.2 adds, as RDF4J's classes hold them.
 *
 * <p>A triple term is RDF4J's {@link Triple}. Only its object can be another one. A string with a base direction is a
 * literal whose language ends in {@code --ltr} or {@code --rtl}, as it does in Turtle. So the direction takes part in
 * equality, and no code that copies a literal can drop it.
 */
public final class Rdf12 {
    public static final IRI REIFIES = SimpleValueFactory.getInstance().createIRI(RDF.NAMESPACE, "reifies");
    public static final IRI PROPOSITION = SimpleValueFactory.getInstance().createIRI(RDFS.NAMESPACE, "Proposition");
    public static final IRI DIR_LANG_STRING =
            SimpleValueFactory.getInstance().createIRI(RDF.NAMESPACE, "dirLangString");

    /** The three in the order of their ids. */
    public static final List<IRI> IRIS = List.of(REIFIES, PROPOSITION, DIR_LANG_STRING);

    /** How many triple terms may lie one inside the other. */
    public static final int MAX_DEPTH = 64;

    public static final String TOO_DEEP = "triple terms are nested deeper than the limit of " + MAX_DEPTH;

    private static final String BEFORE_DIRECTION = "--";

    private Rdf12() {}

    /** The IRI of an id that passes {@link Ids#isRdf12Iri}. */
    public static IRI iri(long id) {
        return IRIS.get((int) Ids.serial(id - Ids.REIFIES));
    }

    /** Whether a term can be a subject or name a graph. RDF4J counts triple terms as resources, and RDF 1.2 does not. */
    public static boolean isNode(@Nullable Value term) {
        return term != null && (term.isIRI() || term.isBNode());
    }

    /** The triple term of three terms. It is null if one is missing, or may not stand in its place. */
    public static @Nullable Triple triple(@Nullable Value s, @Nullable Value p, @Nullable Value o) {
        if (!(s instanceof Resource subject && isNode(subject) && p instanceof IRI predicate && o != null)) {
            return null;
        }
        if (depth(o) >= MAX_DEPTH) {
            throw new LimitException(TOO_DEEP);
        }
        return SimpleValueFactory.getInstance().createTriple(subject, predicate, o);
    }

    /** How many triple terms a term is and has inside it. */
    public static int depth(Value term) {
        int depth = 0;
        for (Value inner = term; inner instanceof Triple triple; inner = triple.getObject()) {
            depth++;
        }
        return depth;
    }

    /** A term with each IRI, blank node and literal in it replaced. Predicates stay as they are. */
    public static Value map(Value term, UnaryOperator<Value> replacement) {
        return term instanceof Triple triple
                ? SimpleValueFactory.getInstance()
                        .createTriple(
                                (Resource) replacement.apply(triple.getSubject()),
                                triple.getPredicate(),
                                map(triple.getObject(), replacement))
                : replacement.apply(term);
    }

    /** The IRIs, blank nodes and literals that a term is or has inside it. */
    public static Stream<Value> leaves(Value term) {
        return term instanceof Triple triple
                ? Stream.concat(Stream.of(triple.getSubject(), triple.getPredicate()), leaves(triple.getObject()))
                : Stream.of(term);
    }

    public static boolean isDirection(String text) {
        return text.equals("ltr") || text.equals("rtl");
    }

    /** What RDF4J's literal holds for a language and a base direction, which may be empty. */
    public static String tag(String language, String direction) {
        return direction.isEmpty() ? language : language + BEFORE_DIRECTION + direction;
    }

    /** A literal's language without its base direction. It is empty if there is none. */
    public static String language(Literal literal) {
        String tag = literal.getLanguage().orElse("");
        int end = tag.indexOf(BEFORE_DIRECTION);
        return end < 0 ? tag : tag.substring(0, end);
    }

    /** A literal's base direction. It is empty if there is none. */
    public static String direction(Literal literal) {
        String tag = literal.getLanguage().orElse("");
        int start = tag.indexOf(BEFORE_DIRECTION);
        return start < 0 ? "" : tag.substring(start + BEFORE_DIRECTION.length());
    }

    /** A literal's datatype, which is {@code rdf:dirLangString} if it has a base direction. */
    public static IRI datatype(Literal literal) {
        return direction(literal).isEmpty() ? literal.getDatatype() : DIR_LANG_STRING;
    }
}
