package dev.thence.sparql.expr;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.term.Rdf12;
import dev.thence.term.validation.Iris;
import dev.thence.term.validation.TermValidation;
import dev.thence.term.xsd.TypedLiteral;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.FN;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.algebra.evaluation.function.FunctionRegistry;
import org.jspecify.annotations.Nullable;

/** The functions that need the values of all their arguments, and fail if one of them does. */
final class Functions {
    private static final String MATH = "http://www.w3.org/2005/xpath-functions/math#";

    /** XPath's names for SPARQL's own functions. */
    private static final Map<String, Builtin> XPATH = Map.ofEntries(
            Map.entry("contains", Builtin.CONTAINS),
            Map.entry("starts-with", Builtin.STRSTARTS),
            Map.entry("ends-with", Builtin.STRENDS),
            Map.entry("lower-case", Builtin.LCASE),
            Map.entry("upper-case", Builtin.UCASE),
            Map.entry("string-length", Builtin.STRLEN),
            Map.entry("substring", Builtin.SUBSTR),
            Map.entry("substring-before", Builtin.STRBEFORE),
            Map.entry("substring-after", Builtin.STRAFTER),
            Map.entry("replace", Builtin.REPLACE),
            Map.entry("matches", Builtin.REGEX),
            Map.entry("encode-for-uri", Builtin.ENCODE_FOR_URI),
            Map.entry("numeric-abs", Builtin.ABS),
            Map.entry("abs", Builtin.ABS),
            Map.entry("numeric-ceil", Builtin.CEIL),
            Map.entry("ceiling", Builtin.CEIL),
            Map.entry("numeric-floor", Builtin.FLOOR),
            Map.entry("floor", Builtin.FLOOR),
            Map.entry("numeric-round", Builtin.ROUND),
            Map.entry("round", Builtin.ROUND),
            Map.entry("year-from-dateTime", Builtin.YEAR),
            Map.entry("month-from-dateTime", Builtin.MONTH),
            Map.entry("day-from-dateTime", Builtin.DAY),
            Map.entry("hours-from-dateTime", Builtin.HOURS),
            Map.entry("minutes-from-dateTime", Builtin.MINUTES),
            Map.entry("seconds-from-dateTime", Builtin.SECONDS),
            Map.entry("timezone-from-dateTime", Builtin.TIMEZONE));

    @FunctionalInterface
    interface Strict {
        @Nullable
        Value apply(Value[] arguments);
    }

    private Functions() {}

    static Strict builtin(Builtin function, Environment environment) {
        return switch (function) {
            case UNARY_PLUS -> in -> Numbers.map(in[0], x -> x, x -> x);
            case UNARY_MINUS -> in -> Operators.negate(in[0]);
            case ISIRI -> in -> Literals.bool(in[0].isIRI());
            case ISBLANK -> in -> Literals.bool(in[0].isBNode());
            case ISLITERAL -> in -> Literals.bool(in[0].isLiteral());
            case ISNUMERIC -> in -> Literals.bool(Literals.number(in[0]) != null);
            case SAMETERM -> in -> Literals.bool(in[0].equals(in[1]));
            case STR -> in -> in[0].isBNode() || in[0].isTriple() ? null : Literals.string(in[0].stringValue());
            case LANG -> in -> in[0] instanceof Literal literal ? Literals.string(Rdf12.language(literal)) : null;
            case LANGDIR -> in -> in[0] instanceof Literal literal ? Literals.string(Rdf12.direction(literal)) : null;
            case HASLANG -> in -> Literals.bool(!Literals.language(in[0]).isEmpty());
            case HASLANGDIR ->
                in -> Literals.bool(in[0] instanceof Literal literal
                        && !Rdf12.direction(literal).isEmpty());
            case STRLANGDIR -> Functions::tagged;
            case DATATYPE -> in -> in[0] instanceof Literal literal ? Rdf12.datatype(literal) : null;
            case ISTRIPLE -> in -> Literals.bool(in[0].isTriple());
            case TRIPLE -> in -> Rdf12.triple(in[0], in[1], Literals.settled(in[2]));
            case SUBJECT -> in -> in[0] instanceof Triple triple ? triple.getSubject() : null;
            case PREDICATE -> in -> in[0] instanceof Triple triple ? triple.getPredicate() : null;
            case OBJECT -> in -> in[0] instanceof Triple triple ? triple.getObject() : null;
            case EBV -> in -> Literals.key(in[0]) == null ? null : Literals.boolOrError(Literals.truth(in[0]));
            case IRI -> Functions::iri;
            case BNODE -> in -> blankNode(in, environment);
            case STRDT -> Functions::typed;
            case STRLANG -> Functions::tagged;
            case UUID -> in -> Literals.VALUES.createIRI("urn:uuid:" + UUID.randomUUID());
            case STRUUID -> in -> Literals.string(UUID.randomUUID().toString());
            case STRLEN -> in -> Strings.length(in[0]);
            case SUBSTR -> Strings::substring;
            case UCASE -> in -> Strings.map(in[0], text -> text.toUpperCase(Locale.ROOT));
            case LCASE -> in -> Strings.map(in[0], text -> text.toLowerCase(Locale.ROOT));
            case STRSTARTS, STRENDS, CONTAINS, STRBEFORE, STRAFTER -> in -> Strings.find(function, in[0], in[1]);
            case ENCODE_FOR_URI -> in -> Strings.encodeForUri(in[0]);
            case CONCAT -> Strings::concat;
            case LANGMATCHES -> in -> Strings.languageMatches(in[0], in[1]);
            case REGEX -> new Regex(environment.meter())::matches;
            case REPLACE -> new Regex(environment.meter())::replace;
            case ABS -> in -> Numbers.map(in[0], BigDecimal::abs, Math::abs);
            case ROUND -> in -> Numbers.map(in[0], Numbers::round, Numbers::round);
            case CEIL -> in -> Numbers.map(in[0], x -> x.setScale(0, RoundingMode.CEILING), Math::ceil);
            case FLOOR -> in -> Numbers.map(in[0], x -> x.setScale(0, RoundingMode.FLOOR), Math::floor);
            case RAND -> in -> Literals.real(ThreadLocalRandom.current().nextDouble());
            case NOW -> in -> Temporals.dateTime(environment.now());
            case YEAR, MONTH, DAY, HOURS, MINUTES, SECONDS -> in -> Temporals.field(function, in[0]);
            case TIMEZONE -> in -> Temporals.timezone(in[0]);
            case TZ -> in -> Temporals.zoneText(in[0]);
            case MD5, SHA1, SHA224, SHA256, SHA384, SHA512 ->
                in -> Strings.digest(function.name().replace("SHA", "SHA-"), in[0]);
            default -> throw new IllegalArgumentException(function + " is an operator");
        };
    }

    /** A function that a query calls by its IRI. A call with the wrong number of arguments fails in each row. */
    static Strict named(String iri, int arguments, Environment environment) {
        CoreDatatype.XSD target = Casts.target(iri);
        if (target != null) {
            return in -> arguments == 1 ? Casts.cast(target, in[0]) : null;
        }
        if (iri.equals(FN.CONCAT.stringValue())) {
            return Functions::concatAsStrings;
        }
        Builtin alias = iri.startsWith(FN.NAMESPACE) ? XPATH.get(iri.substring(FN.NAMESPACE.length())) : null;
        if (alias != null) {
            return arguments >= alias.leastArguments && arguments <= alias.maxArguments
                    ? builtin(alias, environment)
                    : in -> null;
        }
        org.eclipse.rdf4j.query.algebra.evaluation.function.Function registered =
                FunctionRegistry.getInstance().get(iri).orElse(null);
        if (registered != null) {
            return in -> {
                // There is no telling how long it takes.
                environment.meter().check();
                try {
                    return registered.evaluate(
                            environment.triples(),
                            Arrays.stream(in).map(Literals::settled).toArray(Value[]::new));
                } catch (ValueExprEvaluationException error) {
                    return null;
                }
            };
        }
        Strict math = iri.startsWith(MATH) ? math(iri.substring(MATH.length())) : null;
        if (math == null) {
            throw new InputException("unknown function <" + iri + ">");
        }
        return math;
    }

    /** Unlike SPARQL's {@code CONCAT}, XPath's function casts each argument that is no string. */
    private static @Nullable Value concatAsStrings(Value[] in) {
        Value[] strings = new Value[in.length];
        for (int i = 0; i < in.length; i++) {
            Value string = Literals.text(in[i]) != null ? in[i] : Casts.cast(CoreDatatype.XSD.STRING, in[i]);
            if (string == null) {
                return null;
            }
            strings[i] = string;
        }
        return Strings.concat(strings);
    }

    private static @Nullable Strict math(String name) {
        return switch (name) {
            case "pi" -> in -> in.length == 0 ? Literals.real(Math.PI) : null;
            case "exp" -> real(Math::exp);
            case "exp10" -> real(x -> Math.pow(10, x));
            case "log" -> real(Math::log);
            case "log10" -> real(Math::log10);
            case "sqrt" -> real(Math::sqrt);
            case "sin" -> real(Math::sin);
            case "cos" -> real(Math::cos);
            case "tan" -> real(Math::tan);
            case "asin" -> real(Math::asin);
            case "acos" -> real(Math::acos);
            case "atan" -> real(Math::atan);
            case "atan2" -> reals(Math::atan2);
            // IEEE 754 differs from Java on powers of one.
            case "pow" -> reals((x, y) -> x == 1 || (x == -1 && Double.isInfinite(y)) ? 1 : Math.pow(x, y));
            default -> null;
        };
    }

    private static Strict real(DoubleUnaryOperator function) {
        return in -> in.length == 1 && Literals.key(in[0]) instanceof Number x
                ? Literals.real(function.applyAsDouble(x.doubleValue()))
                : null;
    }

    private static Strict reals(DoubleBinaryOperator function) {
        return in ->
                in.length == 2 && Literals.key(in[0]) instanceof Number x && Literals.key(in[1]) instanceof Number y
                        ? Literals.real(function.applyAsDouble(x.doubleValue(), y.doubleValue()))
                        : null;
    }

    /** The second argument, if there is one, is the query's base. */
    private static @Nullable Value iri(Value[] in) {
        String text = Literals.plain(in[0]);
        if (text == null) {
            return in[0].isIRI() ? in[0] : null;
        }
        String iri = Iris.isAbsolute(text) ? text : in.length > 1 ? Iris.resolve(in[1].stringValue(), text) : null;
        return iri != null && Iris.isAbsolute(iri) && Iris.fault(iri) == null ? Literals.VALUES.createIRI(iri) : null;
    }

    /** The second argument, if there is one, is a node that stands for the solution. */
    private static @Nullable Value blankNode(Value[] in, Environment environment) {
        String label = in.length == 0 ? "" : Literals.plain(in[0]);
        if (label == null) {
            return null;
        }
        return in.length < 2
                ? environment.newBlankNode()
                : Literals.VALUES.createBNode(
                        in[1].stringValue() + "x" + HexFormat.of().formatHex(label.getBytes(StandardCharsets.UTF_8)));
    }

    private static @Nullable Value typed(Value[] in) {
        String text = Literals.plain(in[0]);
        if (text == null || !in[1].isIRI() || in[1].equals(RDF.LANGSTRING)) {
            return null;
        }
        return in[1].equals(XSD.STRING) ? in[0] : TypedLiteral.of(text, in[1].stringValue());
    }

    /** The third argument, if there is one, is a base direction. */
    private static @Nullable Value tagged(Value[] in) {
        String text = Literals.plain(in[0]);
        String tag = Literals.plain(in[1]);
        String direction = in.length < 3 ? "" : Literals.plain(in[2]);
        if (text == null || tag == null || direction == null || (in.length == 3 && !Rdf12.isDirection(direction))) {
            return null;
        }
        return tag.contains("--") || TermValidation.languageFault(tag) != null
                ? null
                : Literals.VALUES.createLiteral(text, Rdf12.tag(tag, direction));
    }
}
