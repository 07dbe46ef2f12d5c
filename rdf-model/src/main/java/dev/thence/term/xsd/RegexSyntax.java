package dev.thence.term.xsd;

import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites one of XPath's regular expressions in Java's syntax. The two look alike, but differ in what {@code \w},
 * {@code \d}, {@code \s}, {@code .} and {@code $} match, and in how classes are combined. What only Java has, such as
 * {@code \b} and lookahead, is passed through.
 */
public final class RegexSyntax {
    private static final String NAME_START =
            ":A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\x{2FF}\\x{370}-\\x{37D}\\x{37F}-\\x{1FFF}\\x{200C}\\x{200D}"
                    + "\\x{2070}-\\x{218F}\\x{2C00}-\\x{2FEF}\\x{3001}-\\x{D7FF}\\x{F900}-\\x{FDCF}\\x{FDF0}-\\x{FFFD}\\x{10000}-\\x{EFFFF}";
    private static final String NAME = NAME_START + "\\-.0-9\\xB7\\x{300}-\\x{36F}\\x{203F}\\x{2040}";
    private static final String SPACE = " \t\n\r";

    private final String source;
    private final String flags;
    private int at;

    private RegexSyntax(String source, String flags) {
        this.source = source;
        this.flags = flags;
    }

    /** Null if the expression or its flags are not valid. */
    public static @Nullable Pattern compile(String source, String flags) {
        if (!flags.chars().allMatch(flag -> "smixq".indexOf(flag) >= 0)) {
            return null;
        }
        int options = Pattern.UNIX_LINES | (flags.contains("i") ? Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE : 0);
        try {
            return Pattern.compile(
                    flags.contains("q") ? Pattern.quote(source) : new RegexSyntax(source, flags).expression(), options);
        } catch (PatternSyntaxException invalid) {
            return null;
        }
    }

    private String expression() {
        StringBuilder out = new StringBuilder();
        while (at < source.length()) {
            char next = source.charAt(at++);
            out.append(
                    switch (next) {
                        case '\\' -> escape(false);
                        case '[' -> characterClass();
                        case '.' -> flags.contains("s") ? "(?s:.)" : "[^\\n\\r]";
                        case '^' -> flags.contains("m") ? "(?:\\A|(?<=\\n)(?!\\z))" : "^";
                        case '$' -> flags.contains("m") ? "(?=\\n|\\z)" : "\\z";
                        default -> flags.contains("x") && SPACE.indexOf(next) >= 0 ? "" : String.valueOf(next);
                    });
        }
        return out.toString();
    }

    private char take() {
        if (at == source.length()) {
            throw new PatternSyntaxException("unfinished", source, at);
        }
        return source.charAt(at++);
    }

    private String escape(boolean inClass) {
        char letter = take();
        String not = Character.isUpperCase(letter) ? "[^" : "[";
        return switch (letter) {
            case 'd', 'D' -> not + "\\p{Nd}]";
            case 's', 'S' -> not + SPACE + "]";
            case 'i', 'I' -> not + NAME_START + "]";
            case 'c', 'C' -> not + NAME + "]";
            case 'w' -> "[^\\p{P}\\p{Z}\\p{C}]";
            case 'W' -> "[\\p{P}\\p{Z}\\p{C}]";
            case 'p', 'P' -> inClass ? property(letter) : "(?-i:" + property(letter) + ")";
            case 'Q' -> quotation();
            default -> "\\" + letter;
        };
    }

    /** XPath names a Unicode block with "Is", and Java with "In". */
    private String property(char letter) {
        int start = at;
        for (boolean open = true; open; ) {
            open = take() != '}';
        }
        String name = source.substring(start + 1, at - 1);
        try {
            return "\\" + letter + "{"
                    + (name.startsWith("Is") ? "In" + Character.UnicodeBlock.forName(name.substring(2)) : name) + "}";
        } catch (IllegalArgumentException notABlock) {
            return "\\" + letter + "{" + name + "}";
        }
    }

    private String quotation() {
        int end = source.indexOf("\\E", at);
        String quoted = source.substring(at, end < 0 ? source.length() : end);
        at = end < 0 ? source.length() : end + 2;
        return "\\Q" + quoted + "\\E";
    }

    /** From after the opening bracket. {@code [a-z-[aeiou]]} is a difference. */
    private String characterClass() {
        StringBuilder out = new StringBuilder("[");
        for (char next = take(); next != ']'; next = take()) {
            if (next == '-' && source.startsWith("[", at)) {
                at++;
                String excluded = characterClass();
                if (take() != ']') {
                    throw new PatternSyntaxException("a difference must end its class", source, at);
                }
                return "[" + out + "]&&[^" + excluded + "]]";
            }
            out.append(next == '\\' ? escape(true) : next == '&' || next == '[' ? "\\" + next : String.valueOf(next));
        }
        return out + "]";
    }
}
