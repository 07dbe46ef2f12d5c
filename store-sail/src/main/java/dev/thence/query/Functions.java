package dev.thence.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import javax.xml.datatype.DatatypeConstants;
import org.eclipse.rdf4j.common.transaction.QueryEvaluationMode;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.FN;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Regex;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryValueEvaluationStep;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.algebra.evaluation.function.FunctionRegistry;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.DefaultEvaluationStrategy;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.QueryEvaluationContext;
import org.eclipse.rdf4j.query.algebra.evaluation.util.QueryEvaluationUtil;
import org.eclipse.rdf4j.query.algebra.evaluation.util.QueryEvaluationUtility;
import org.jspecify.annotations.Nullable;

/** RDF4J's functions, with those replaced that stray from the standard or cannot be stopped. */
class Functions extends DefaultEvaluationStrategy {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private final Budget.Meter meter;

    Functions(Evaluation evaluation) {
        super(evaluation.tripleSource(), null, null);
        this.meter = evaluation.meter;
        setQueryEvaluationMode(evaluation.mode());
    }

    /** RDF4J takes NaN to equal itself and -0 to be below 0, orders strings by UTF-16 unit, and takes a date with a zone to differ from the same date with none. */
    @Override
    protected QueryValueEvaluationStep prepare(Compare compare, QueryEvaluationContext context) {
        QueryValueEvaluationStep left = precompile(compare.getLeftArg(), context);
        QueryValueEvaluationStep right = precompile(compare.getRightArg(), context);
        Compare.CompareOp operator = compare.getOperator();
        boolean strict = getQueryEvaluationMode() == QueryEvaluationMode.STRICT;
        return bindings -> {
            Value a = left.evaluate(bindings);
            Value b = right.evaluate(bindings);
            if (a == null || b == null) {
                throw new ValueExprEvaluationException();
            }
            if (a instanceof Literal x
                    && b instanceof Literal y
                    && x.getCoreDatatype() instanceof CoreDatatype.XSD xType
                    && y.getCoreDatatype() instanceof CoreDatatype.XSD yType) {
                if (xType == CoreDatatype.XSD.STRING && yType == xType) {
                    return BooleanLiteral.valueOf(holds(operator, SortKey.byCodePoint(x.getLabel(), y.getLabel()), 0));
                }
                if (xType == yType && xType.isCalendarDatatype() && !x.equals(y) && isIndeterminate(x, y)) {
                    throw new ValueExprEvaluationException();
                }
                if ((xType.isFloatingPointDatatype() || yType.isFloatingPointDatatype())
                        && xType.isNumericDatatype()
                        && yType.isNumericDatatype()) {
                    boolean wide = xType == CoreDatatype.XSD.DOUBLE || yType == CoreDatatype.XSD.DOUBLE;
                    try {
                        return BooleanLiteral.valueOf(holds(operator, number(x, wide), number(y, wide)));
                    } catch (NumberFormatException illTyped) {
                        return BooleanLiteral.valueOf(QueryEvaluationUtil.compare(a, b, operator, strict));
                    }
                }
            }
            return BooleanLiteral.valueOf(QueryEvaluationUtil.compare(a, b, operator, strict));
        };
    }

    private static boolean isIndeterminate(Literal a, Literal b) {
        try {
            return a.calendarValue().compare(b.calendarValue()) == DatatypeConstants.INDETERMINATE;
        } catch (IllegalArgumentException illTyped) {
            return true;
        }
    }

    private static double number(Literal number, boolean wide) {
        return wide && number.getCoreDatatype() != CoreDatatype.XSD.FLOAT ? number.doubleValue() : number.floatValue();
    }

    private static boolean holds(Compare.CompareOp operator, double a, double b) {
        return switch (operator) {
            case EQ -> a == b;
            case NE -> a != b;
            case LT -> a < b;
            case LE -> a <= b;
            case GT -> a > b;
            case GE -> a >= b;
        };
    }

    @Override
    public QueryValueEvaluationStep prepare(FunctionCall call, QueryEvaluationContext context) {
        String name = call.getURI().replace(FN.NAMESPACE, "fn:").replace(XSD.NAMESPACE, "xsd:");
        Function<Value[], Value> function = switch (name) {
            case "fn:concat" -> call.getArgs().isEmpty() ? none -> VALUES.createLiteral("") : null;
            case "fn:string-length" -> Functions::length;
            case "fn:substring" -> Functions::substring;
            case "fn:encode-for-uri" -> Functions::encodeForUri;
            case "fn:replace" -> replace(new Patterns());
            case "xsd:boolean" -> Casts::toBoolean;
            case "xsd:string" -> Casts::toText;
            default -> null;
        };
        if (function == null && !FunctionRegistry.getInstance().has(call.getURI())) {
            throw new InputException("unknown function <" + call.getURI() + ">");
        }
        return function == null ? super.prepare(call, context) : applied(function, call.getArgs(), context);
    }

    @Override
    protected QueryValueEvaluationStep prepare(Regex regex, QueryEvaluationContext context) {
        Patterns patterns = new Patterns();
        List<ValueExpr> args = Stream.of(regex.getArg(), regex.getPatternArg(), regex.getFlagsArg())
                .filter(Objects::nonNull)
                .toList();
        return applied(
                values -> BooleanLiteral.valueOf(patterns.matcher(values, 2).find()), args, context);
    }

    private QueryValueEvaluationStep applied(
            Function<Value[], Value> function, List<ValueExpr> args, QueryEvaluationContext context) {
        QueryValueEvaluationStep[] steps =
                args.stream().map(arg -> precompile(arg, context)).toArray(QueryValueEvaluationStep[]::new);
        return bindings -> {
            Value[] values = new Value[steps.length];
            for (int i = 0; i < steps.length; i++) {
                values[i] = steps[i].evaluate(bindings);
            }
            return function.apply(values);
        };
    }

    private static String text(Value[] args, int index) {
        if (index >= args.length || !QueryEvaluationUtility.isStringLiteral(args[index])) {
            throw new ValueExprEvaluationException("not a string");
        }
        return args[index].stringValue();
    }

    private static long rounded(Value[] args, int index) {
        if (index < args.length
                && args[index] instanceof Literal number
                && XMLDatatypeUtil.isNumericDatatype(number.getDatatype())
                && XMLDatatypeUtil.isValidValue(number.getLabel(), number.getDatatype())) {
            return Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, Math.round(number.doubleValue())));
        }
        throw new ValueExprEvaluationException("not a number");
    }

    /** A string with the language of another. */
    private static Literal like(Value model, String text) {
        return ((Literal) model)
                .getLanguage()
                .map(language -> VALUES.createLiteral(text, language))
                .orElseGet(() -> VALUES.createLiteral(text));
    }

    private static Value length(Value[] args) {
        String text = text(args, 0);
        return VALUES.createLiteral(Integer.toString(text.codePointCount(0, text.length())), CoreDatatype.XSD.INTEGER);
    }

    private static Value substring(Value[] args) {
        String text = text(args, 0);
        int length = text.codePointCount(0, text.length());
        long first = rounded(args, 1) - 1;
        int from = (int) Math.max(0, Math.min(length, first));
        int to = args.length < 3 ? length : (int) Math.max(from, Math.min(length, first + rounded(args, 2)));
        return like(args[0], text.substring(text.offsetByCodePoints(0, from), text.offsetByCodePoints(0, to)));
    }

    private static Value encodeForUri(Value[] args) {
        return VALUES.createLiteral(URLEncoder.encode(text(args, 0), UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace("%7E", "~"));
    }

    private Function<Value[], Value> replace(Patterns patterns) {
        return args -> {
            try {
                return like(args[0], patterns.matcher(args, 3).replaceAll(text(args, 2)));
            } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
                throw new ValueExprEvaluationException("not a valid replacement", e);
            }
        };
    }

    /** Compiles a call's regular expression again only when it changes. */
    private final class Patterns {
        private @Nullable Pattern pattern;
        private String flags = "";

        Matcher matcher(Value[] args, int flagsAt) {
            String wanted = flagsAt < args.length ? text(args, flagsAt) : "";
            if (pattern == null || !pattern.pattern().equals(text(args, 1)) || !flags.equals(wanted)) {
                try {
                    pattern = Pattern.compile(
                            text(args, 1), wanted.chars().map(Functions::flag).reduce(0, (a, b) -> a | b));
                } catch (PatternSyntaxException e) {
                    throw new ValueExprEvaluationException("not a valid regular expression", e);
                }
                flags = wanted;
            }
            return pattern.matcher(new Metered(text(args, 0), meter));
        }
    }

    private static int flag(int letter) {
        return switch (letter) {
            case 's' -> Pattern.DOTALL;
            case 'm' -> Pattern.MULTILINE;
            case 'i' -> Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
            case 'x' -> Pattern.COMMENTS;
            case 'q' -> Pattern.LITERAL;
            default -> throw new ValueExprEvaluationException("not a flag of a regular expression");
        };
    }

    /** Text that lets the time limit stop a regular expression that backtracks without end. */
    private record Metered(String text, Budget.Meter meter) implements CharSequence {
        @Override
        public char charAt(int index) {
            meter.tick();
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int from, int to) {
            return text.substring(from, to);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
