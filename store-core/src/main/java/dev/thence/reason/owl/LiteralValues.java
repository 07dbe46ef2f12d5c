package dev.thence.reason.owl;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import dev.thence.limit.LimitException;
import dev.thence.term.Rdf12;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import dev.thence.term.xsd.XsdDateTime;
import dev.thence.term.xsd.XsdDuration;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** What literals denote under OWL 2 RL, for some recognised datatypes. */
record LiteralValues(Set<IRI> recognised) {
    static final IRI PLAIN_LITERAL = Values.iri(RDF.NAMESPACE + "PlainLiteral");
    private static final Pattern PLAIN_FORM = Pattern.compile("(?s)(.*)@([a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*)?");

    private static boolean isPlainLiteral(Value term) {
        return term instanceof Literal literal && literal.getDatatype().equals(PLAIN_LITERAL);
    }

    static boolean isIllTypedPlainLiteral(Value term) {
        return isPlainLiteral(term) && unpacked(term) == null;
    }

    /** The string that {@code "text@tag"^^rdf:PlainLiteral} stands for. Null if it is ill-typed. */
    private static @Nullable Literal unpacked(Value term) {
        Matcher form = PLAIN_FORM.matcher(term.stringValue());
        return !form.matches()
                ? null
                : form.group(2) == null
                        ? Values.literal(form.group(1))
                        : Values.literal(form.group(1), Ascii.toLowerCase(form.group(2)));
    }

    /** A number that is too long to be read has no known value here, as it must not keep a store from committing. */
    @Nullable
    DataValue value(Value term) {
        try {
            return isPlainLiteral(term)
                    ? DataValue.of(unpacked(term))
                    : term instanceof Literal literal && recognised.contains(literal.getDatatype())
                            ? DataValue.of(literal)
                            : null;
        } catch (LimitException tooLong) {
            return null;
        }
    }

    /** Whether a literal is known to be of a datatype. A triple term is of {@code rdfs:Proposition} alone. */
    boolean isOf(Value literal, Value type) {
        DataValue value = type.equals(RDFS.LITERAL) ? null : value(literal);
        if (value == null) {
            return type.equals(literal.isTriple() ? Rdf12.PROPOSITION : RDFS.LITERAL);
        }
        return type.equals(PLAIN_LITERAL)
                ? value.space().equals(XSD.STRING) || value.space().equals(RDF.LANGSTRING)
                : isRecognised(type)
                        && requireNonNull(Datatype.SUPPORTED.get((IRI) type)).contains(value);
    }

    /** Whether a literal is known not to be of a datatype. */
    boolean isOutside(Value literal, Value type) {
        return isRecognised(type) && value(literal) != null && !isOf(literal, type);
    }

    private boolean isRecognised(Value type) {
        return type instanceof IRI iri && recognised.contains(iri) && Datatype.SUPPORTED.containsKey(iri);
    }

    /** Whether two literals are known to have different values. */
    boolean differ(Value a, Value b) {
        DataValue first = value(a);
        DataValue second = value(b);
        return first != null && second != null && !first.equals(second);
    }

    /** The one spelling that stands for a literal's value. Null if the literal is that one, or has no value. */
    @Nullable
    Value canonical(Value literal) {
        if (isPlainLiteral(literal)) {
            return unpacked(literal);
        }
        DataValue value = literal instanceof Literal text && text.getCoreDatatype() == CoreDatatype.XSD.STRING
                ? null
                : value(literal);
        if (value == null || value.key() instanceof List) {
            return null;
        }
        Object key = value.key();
        String label = key instanceof BigDecimal number
                ? number.toPlainString()
                : key instanceof XsdDateTime moment
                        ? moment.format(value.space())
                        : key instanceof XsdDuration span
                                ? span.format(XSD.DURATION)
                                : key instanceof Number ? key.toString().replace("Infinity", "INF") : key.toString();
        IRI type = key instanceof BigDecimal number && number.scale() <= 0 ? XSD.INTEGER : value.space();
        Value canonical = SimpleValueFactory.getInstance().createLiteral(label, type);
        return canonical.equals(literal) ? null : canonical;
    }
}
