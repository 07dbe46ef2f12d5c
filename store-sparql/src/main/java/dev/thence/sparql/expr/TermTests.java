package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.budget.Budget;
import dev.thence.term.xsd.RegexSyntax;
import java.util.function.Predicate;
import org.eclipse.rdf4j.model.Value;

/** The tests of SPARQL by which SHACL defines its own, on terms and with no query. An error counts as false. */
public final class TermTests {
    private TermTests() {}

    /** The operator is one of {@code <}, {@code <=}, {@code >} and {@code >=}. */
    public static boolean compares(Value left, Builtin operator, Value right) {
        return Literals.TRUE.equals(Operators.ordered(operator, left, right));
    }

    public static boolean languageMatches(String tag, String range) {
        return Literals.TRUE.equals(Strings.languageMatches(Literals.string(tag), Literals.string(range)));
    }

    public static boolean isRegex(String expression, String flags) {
        return RegexSyntax.compile(expression, flags) != null;
    }

    /** {@code REGEX}, for one thread. */
    public static Predicate<String> regex(String expression, String flags, Budget.Meter meter) {
        Regex regex = new Regex(meter);
        Value source = Literals.string(expression);
        Value options = Literals.string(flags);
        return text -> Literals.TRUE.equals(regex.matches(new Value[] {Literals.string(text), source, options}));
    }
}
