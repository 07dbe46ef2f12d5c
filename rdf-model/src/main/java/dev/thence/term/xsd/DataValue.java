package dev.thence.term.xsd;

import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * What a literal denotes: a member of a primitive datatype's value space, by a key that is equal for identical values.
 */
public record DataValue(IRI space, Object key) {
    /**
     * What a term denotes. Null unless it is a well-typed literal of a supported datatype.
     *
     * @throws dev.thence.limit.LimitException if it has a number longer than {@link Decimals#MAX_LENGTH}
     */
    public static @Nullable DataValue of(@Nullable Value term) {
        if (term instanceof ParsedLiteral parsed) {
            return parsed.dataValue();
        }
        return term instanceof Literal literal ? parse(literal) : null;
    }

    static @Nullable DataValue parse(Literal literal) {
        Datatype type = Datatype.SUPPORTED.get(literal.getDatatype());
        return type == null ? null : type.value(literal);
    }

    /** Null if the lexical form is not one that the primitive datatype has. No white space is trimmed. */
    static @Nullable DataValue parse(IRI space, String text) {
        Object key = switch (space.getLocalName()) {
            case "string", "anyURI" -> text.chars().anyMatch(c -> c == 0 || c >= 0xFFFE) ? null : text;
            case "boolean" -> BOOLEANS.get(text);
            case "decimal" -> isPlainNumber(text) || DECIMAL.matcher(text).matches() ? Decimals.parse(text) : null;
            case "float" ->
                isPlainNumber(text)
                        ? Float.valueOf(text)
                        : FLOATING.matcher(text).matches() ? Float.valueOf(text.replace("INF", "Infinity")) : null;
            case "double" ->
                isPlainNumber(text)
                        ? Double.valueOf(text)
                        : FLOATING.matcher(text).matches() ? Double.valueOf(text.replace("INF", "Infinity")) : null;
            case "hexBinary" ->
                text.length() % 2 == 0 && text.chars().allMatch(HexFormat::isHexDigit)
                        ? text.toUpperCase(Locale.ROOT)
                        : null;
            case "base64Binary" -> base64(text);
            case "duration" -> XsdDuration.parse(text);
            case "XMLLiteral" -> XmlValue.canonical(text);
            default -> XsdDateTime.parse(space, text);
        };
        return key == null ? null : new DataValue(space, key);
    }

    private static final Map<String, Boolean> BOOLEANS = Map.of("true", true, "1", true, "false", false, "0", false);
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)");
    private static final Pattern FLOATING = Pattern.compile(DECIMAL + "([eE][+-]?\\d+)?|[+-]?INF|NaN");

    /** Whether it is digits with at most one point among them, as most numbers are. The patterns take far longer. */
    private static boolean isPlainNumber(String text) {
        int point = text.indexOf('.');
        for (int i = 0; i < text.length(); i++) {
            if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
                return false;
            }
        }
        return text.length() > (point < 0 ? 0 : 1);
    }

    private static @Nullable String base64(String text) {
        String packed = text.replace(" ", "");
        try {
            boolean spacedWell = !text.startsWith(" ") && !text.endsWith(" ") && !text.contains("  ");
            return spacedWell
                            && Base64.getEncoder()
                                    .encodeToString(Base64.getDecoder().decode(packed))
                                    .equals(packed)
                    ? packed
                    : null;
        } catch (IllegalArgumentException notBase64) {
            return null;
        }
    }
}
