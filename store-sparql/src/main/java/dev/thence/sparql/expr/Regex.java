package dev.thence.sparql.expr;

import dev.thence.InputException;
import dev.thence.sparql.budget.Budget;
import dev.thence.term.xsd.RegexSyntax;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** REGEX and REPLACE at one place in a query. It keeps the expression that it last compiled. */
final class Regex {
    private static final Pattern PLAIN_START = Pattern.compile("[\\p{Alnum} ]+(?![?*{])");

    private final Budget.Meter meter;
    private @Nullable String source;
    private String flags = "";
    private @Nullable Matcher matcher;

    /** Set where the expression is plain text, perhaps anchored, which the methods of String find much faster. */
    private @Nullable Predicate<String> shortcut;

    /** Text with which every match starts. */
    private String start = "";

    Regex(Budget.Meter meter) {
        this.meter = meter;
    }

    /** Text that heeds the time limit as it is read, since backtracking can take exponential time. */
    private record Metered(String text, Budget.Meter meter) implements CharSequence {
        @Override
        public int length() {
            return text.length();
        }

        @Override
        public char charAt(int index) {
            meter.tick();
            return text.charAt(index);
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }

    private @Nullable Matcher prepare(Value[] arguments, int flagsAt) {
        String expression = Literals.plain(arguments[1]);
        String options = arguments.length > flagsAt ? Literals.plain(arguments[flagsAt]) : "";
        if (expression == null || options == null) {
            return null;
        }
        if (!expression.equals(source) || !options.equals(flags)) {
            source = expression;
            flags = options;
            Pattern compiled = RegexSyntax.compile(expression, options);
            matcher = compiled == null ? null : compiled.matcher("");
            shortcut = options.isEmpty() ? shortcut(expression) : null;
            Matcher lead = PLAIN_START.matcher(expression);
            start = options.isEmpty() && expression.indexOf('|') < 0 && lead.lookingAt() ? lead.group() : "";
        }
        return matcher;
    }

    private static @Nullable Predicate<String> shortcut(String expression) {
        boolean starts = expression.startsWith("^");
        boolean ends = expression.endsWith("$");
        String plain = expression.substring(starts ? 1 : 0, expression.length() - (ends ? 1 : 0));
        if (plain.chars().anyMatch(c -> "\\.^$|?*+()[]{}".indexOf(c) >= 0)) {
            return null;
        }
        return starts && ends
                ? plain::equals
                : starts
                        ? text -> text.startsWith(plain)
                        : ends ? text -> text.endsWith(plain) : text -> text.contains(plain);
    }

    @Nullable
    Value matches(Value[] arguments) {
        String text = Literals.text(arguments[0]);
        Matcher ready = prepare(arguments, 2);
        if (text == null || ready == null) {
            return null;
        }
        if (shortcut != null) {
            return Literals.bool(shortcut.test(text));
        }
        int first = text.indexOf(start);
        return Literals.bool(first >= 0
                && find(ready.reset(new Metered(text, meter))
                        .useAnchoringBounds(false)
                        .useTransparentBounds(true)
                        .region(first, text.length())));
    }

    private boolean find(Matcher ready) {
        try {
            return ready.find();
        } catch (StackOverflowError tooDeep) {
            throw new InputException(
                    "the regular expression \"" + source
                            + "\" repeats a group too often for a text this long. Repeat a class, as in [ab]*, in place of (a|b)*");
        }
    }

    @Nullable
    Value replace(Value[] arguments) {
        String text = Literals.text(arguments[0]);
        String replacement = Literals.plain(arguments[2]);
        Matcher ready = prepare(arguments, 3);
        boolean verbatim = flags.contains("q");
        // XPath makes it an error if the expression matches the empty string.
        if (text == null
                || replacement == null
                || ready == null
                || ready.reset("").find()
                || !(verbatim || isValid(replacement))) {
            return null;
        }
        StringBuilder out = new StringBuilder();
        int copied = 0;
        for (ready.reset(new Metered(text, meter)); find(ready); copied = ready.end()) {
            out.append(text, copied, ready.start());
            if (verbatim) {
                out.append(replacement);
            } else {
                expand(replacement, ready, out);
            }
            Strings.checkLength(out.length());
        }
        return Literals.stringLike(
                arguments[0], out.append(text, copied, text.length()).toString());
    }

    private static boolean isValid(String replacement) {
        int at = 0;
        while (at < replacement.length()) {
            char next = replacement.charAt(at++);
            if ((next == '\\' || next == '$')
                    && (at == replacement.length()
                            || (next == '$' ? "0123456789" : "\\$").indexOf(replacement.charAt(at++)) < 0)) {
                return false;
            }
        }
        return true;
    }

    /** A group's number has as many digits as name a group. A group that is absent stands for nothing. */
    private static void expand(String replacement, Matcher match, StringBuilder out) {
        int at = 0;
        while (at < replacement.length()) {
            char next = replacement.charAt(at++);
            if (next != '$') {
                out.append(next == '\\' ? replacement.charAt(at++) : next);
                continue;
            }
            int group = replacement.charAt(at++) - '0';
            while (at < replacement.length()
                    && "0123456789".indexOf(replacement.charAt(at)) >= 0
                    && 10 * group + replacement.charAt(at) - '0' <= Math.max(9, match.groupCount())) {
                group = 10 * group + replacement.charAt(at++) - '0';
            }
            out.append(group > match.groupCount() ? "" : Objects.requireNonNullElse(match.group(group), ""));
            Strings.checkLength(out.length());
        }
    }
}
