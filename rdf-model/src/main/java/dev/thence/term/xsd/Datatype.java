package dev.thence.term.xsd;

import dev.thence.term.Rdf12;
import dev.thence.term.Vocabulary;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.xml.XMLUtil;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * A supported datatype: a primitive one, or a part of one that a test of values and a test of lexical forms mark out.
 */
public record Datatype(IRI iri, IRI space, Predicate<Object> values, Predicate<String> forms) {
    private static final Pattern LANGUAGE = Pattern.compile("[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*+");
    private static final Pattern INTEGER = Pattern.compile("[+-]?\\d+");

    public static final Map<IRI, Datatype> SUPPORTED = Vocabulary.DATATYPES.stream()
            .collect(Collectors.toMap(iri -> iri, Datatype::define, (a, b) -> a, LinkedHashMap::new));

    /**
     * Sample literals, one from each region that the overlaps of the value spaces make. So two datatypes have a common
     * value exactly if they share a sample, and one contains another exactly if it has all of the other's samples.
     */
    public static final List<Literal> PROBES = probes();

    private static Datatype define(IRI iri) {
        return switch (iri.getLocalName()) {
            case "integer" -> integers(iri, null, null);
            case "nonNegativeInteger" -> integers(iri, BigInteger.ZERO, null);
            case "positiveInteger" -> integers(iri, BigInteger.ONE, null);
            case "nonPositiveInteger" -> integers(iri, null, BigInteger.ZERO);
            case "negativeInteger" -> integers(iri, null, BigInteger.ONE.negate());
            case "byte", "short", "int", "long" ->
                integers(
                        iri,
                        BigInteger.TWO.pow(bits(iri) - 1).negate(),
                        BigInteger.TWO.pow(bits(iri) - 1).subtract(BigInteger.ONE));
            case "unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong" ->
                integers(iri, BigInteger.ZERO, BigInteger.TWO.pow(bits(iri)).subtract(BigInteger.ONE));
            case "normalizedString" -> strings(iri, Datatype::isOneLine);
            case "token" ->
                strings(iri, text -> isOneLine(text) && !(" " + text + " ").contains("  ") == !text.isEmpty());
            case "NMTOKEN" -> strings(iri, text -> !text.isEmpty() && isName("a" + text));
            case "Name" -> strings(iri, Datatype::isName);
            case "NCName" -> strings(iri, text -> isName(text) && !text.contains(":"));
            case "language" -> strings(iri, LANGUAGE.asMatchPredicate());
            case "dateTimeStamp" ->
                new Datatype(iri, XSD.DATETIME, value -> ((XsdDateTime) value).zone() != null, text -> true);
            case "yearMonthDuration" ->
                new Datatype(
                        iri,
                        XSD.DURATION,
                        value -> ((XsdDuration) value).seconds().signum() == 0,
                        text -> text.matches("[^DT]*"));
            case "dayTimeDuration" ->
                new Datatype(
                        iri,
                        XSD.DURATION,
                        value -> ((XsdDuration) value).months().signum() == 0,
                        text -> text.matches("[^YM]*(T.*)?"));
            default -> new Datatype(iri, iri, value -> true, text -> true);
        };
    }

    private static int bits(IRI iri) {
        return 8
                << List.of("byte", "short", "int", "long")
                        .indexOf(iri.getLocalName().replace("unsigned", "").toLowerCase(Locale.ROOT));
    }

    private static Datatype integers(IRI iri, @Nullable BigInteger least, @Nullable BigInteger most) {
        BigDecimal lowest = least == null ? null : new BigDecimal(least);
        BigDecimal highest = most == null ? null : new BigDecimal(most);
        return new Datatype(
                iri,
                XSD.DECIMAL,
                value -> value instanceof BigDecimal number
                        && number.scale() <= 0
                        && (lowest == null || number.compareTo(lowest) >= 0)
                        && (highest == null || number.compareTo(highest) <= 0),
                INTEGER.asMatchPredicate());
    }

    private static Datatype strings(IRI iri, Predicate<String> test) {
        return new Datatype(iri, XSD.STRING, value -> test.test((String) value), text -> true);
    }

    private static boolean isOneLine(String text) {
        return text.chars().noneMatch(c -> c == '\t' || c == '\n' || c == '\r');
    }

    private static boolean isName(String text) {
        return XMLUtil.isNCName(text.replace(':', '_'));
    }

    private static List<Literal> probes() {
        ValueFactory values = SimpleValueFactory.getInstance();
        List<Literal> probes =
                new ArrayList<>(List.of(values.createLiteral("a", "en"), values.createLiteral("0", XSD.INTEGER)));
        for (int bits : new int[] {0, 7, 8, 15, 16, 31, 32, 63, 64}) {
            probes.add(values.createLiteral(BigInteger.TWO.pow(bits)));
            probes.add(values.createLiteral(BigInteger.TWO.pow(bits).not()));
        }
        Stream.of("en", "a_b", "a:b", "1", "a b", " a", "\n")
                .map(values::createLiteral)
                .forEach(probes::add);
        Stream.of("""
            decimal=0.5 boolean=true float=1 double=1 hexBinary=00 base64Binary=AA== anyURI=a duration=P0D \
            duration=P1M duration=P1D duration=P1M1D dateTime=2000-01-01T00:00:00 dateTime=2000-01-01T00:00:00Z \
            date=2000-01-01 time=00:00:00 gYear=2000 gYearMonth=2000-01 gMonth=--01 gMonthDay=--01-01 gDay=---01\
            """.split(" "))
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> probes.add(values.createLiteral(pair[1], values.createIRI(XSD.NAMESPACE + pair[0]))));
        probes.add(values.createLiteral("<a/>", RDF.XMLLITERAL));
        return List.copyOf(probes);
    }

    /** The value of a literal of this datatype, or null if it is ill-typed. */
    @Nullable
    public DataValue value(Literal literal) {
        if (iri.equals(RDF.LANGSTRING)) {
            return new DataValue(
                    Rdf12.datatype(literal),
                    List.of(literal.getLabel(), literal.getLanguage().orElse("").toLowerCase(Locale.ROOT)));
        }
        DataValue value = forms.test(literal.getLabel()) ? DataValue.parse(space, literal.getLabel()) : null;
        return value != null && contains(value) ? value : null;
    }

    public boolean contains(DataValue value) {
        return space.equals(value.space()) && values.test(value.key());
    }
}
