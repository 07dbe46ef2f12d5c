package dev.thence.io.write;

import dev.thence.io.read.Loader;
import dev.thence.term.Rdf12;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** Terms as text, exactly as they are stored. */
public final class TermFormatter {
    private static final Pattern LOCAL_NAME = Pattern.compile("(?:[\\p{L}\\d_][\\p{L}\\d_-]*)?");
    private static final Pattern ESCAPE_IN_LABEL = Pattern.compile("Z([0-9a-f]{1,4})Z");
    private static final Map<String, String> STANDARD =
            Map.of("rdf", RDF.NAMESPACE, "rdfs", RDFS.NAMESPACE, "xsd", XSD.NAMESPACE, "owl", OWL.NAMESPACE);

    private final Map<String, String> prefixByNamespace = new HashMap<>();

    private final Map<String, String> prefixes;
    private final @Nullable Map<Value, String> shortLabels;

    /** Abbreviates IRIs with the standard prefixes, and with those of the given ones that Turtle can declare. */
    public TermFormatter(Map<String, String> given) {
        this(given, false);
    }

    /** With {@code asInFiles}, a blank node gets the label that its file gave it, as far as that is known. */
    public TermFormatter(Map<String, String> given, boolean asInFiles) {
        prefixes = withStandard(given);
        prefixes.entrySet()
                .removeIf(entry -> !entry.getKey().matches("([A-Za-z][\\w-]*)?")
                        || !entry.getValue().matches("[A-Za-z][\\w+.-]*:[^\\s<>\"\\\\]*"));
        prefixes.forEach((prefix, namespace) -> prefixByNamespace.put(namespace, prefix));
        shortLabels = asInFiles ? new HashMap<>() : null;
    }

    /** The prefixes that it abbreviates with. */
    public Map<String, String> prefixes() {
        return prefixes;
    }

    /** The {@code @prefix} lines that make {@link #brief} terms Turtle. */
    public String declarations() {
        return prefixes.entrySet().stream()
                .map(entry -> "@prefix " + entry.getKey() + ": <" + entry.getValue() + "> .\n")
                .collect(Collectors.joining());
    }

    public String brief(Statement triple) {
        return brief(triple.getSubject(), triple.getPredicate(), triple.getObject());
    }

    public String brief(Value subject, Value predicate, Value object) {
        return brief(subject) + " " + (predicate.equals(RDF.TYPE) ? "a" : brief(predicate)) + " " + brief(object);
    }

    /** Undoes {@link #label}. */
    public static Value unlabelled(Value term) {
        return term.isTriple()
                ? Rdf12.map(term, TermFormatter::unlabelled)
                : term.isBNode()
                        ? SimpleValueFactory.getInstance()
                                .createBNode(ESCAPE_IN_LABEL
                                        .matcher(term.stringValue())
                                        .replaceAll(code -> Matcher.quoteReplacement(
                                                Character.toString(Integer.parseInt(code.group(1), 16)))))
                        : term;
    }

    public static Map<String, String> withStandard(Map<String, String> prefixes) {
        Map<String, String> all = new TreeMap<>(STANDARD);
        all.putAll(prefixes);
        return all;
    }

    /** A term in Turtle, for people to read. */
    public String brief(Value term) {
        if (term instanceof Triple triple) {
            // Jena cannot read a bare truth value in a triple term.
            String parts = brief(triple.getSubject(), triple.getPredicate(), triple.getObject());
            return "<<( "
                    + parts.replaceFirst(" (true|false)$", " \"$1\"^^" + Matcher.quoteReplacement(brief(XSD.BOOLEAN)))
                    + " )>>";
        }
        if (term instanceof BNode node && shortLabels != null) {
            return Loader.writtenLabel(node)
                    .map(label -> "_:" + label)
                    .orElseGet(() -> shortLabels.computeIfAbsent(node, key -> "_:anon" + (shortLabels.size() + 1)));
        }
        if (term instanceof IRI iri) {
            String prefix = prefixByNamespace.get(iri.getNamespace());
            return prefix != null && LOCAL_NAME.matcher(iri.getLocalName()).matches()
                    ? prefix + ":" + iri.getLocalName()
                    : full(term);
        }
        if (term instanceof Literal literal
                && literal.getLanguage().isEmpty()
                && literal.getCoreDatatype() != CoreDatatype.XSD.STRING) {
            return isBare(literal)
                    ? literal.getLabel()
                    : full(Values.literal(literal.getLabel())) + "^^" + brief(literal.getDatatype());
        }
        return full(term);
    }

    /** Whether Turtle reads the lexical form, with no quotes, as this very literal. */
    public static boolean isBare(Literal literal) {
        CoreDatatype type = literal.getCoreDatatype();
        String form = type == CoreDatatype.XSD.INTEGER
                ? "[+-]?\\d+"
                : type == CoreDatatype.XSD.DECIMAL
                        ? "[+-]?\\d*\\.\\d+"
                        : type == CoreDatatype.XSD.BOOLEAN ? "true|false" : null;
        return form != null && literal.getLabel().matches(form);
    }

    /** A term in N-Triples. */
    public static String full(Value term) {
        return append(new StringBuilder(), term).toString();
    }

    /** A term in canonical N-Triples. That has language tags in lower case, and fixes which characters are escaped. */
    public static StringBuilder appendCanonical(StringBuilder out, Value term) {
        if (term instanceof Triple triple) {
            return append(out, triple, TermFormatter::appendCanonical);
        }
        if (!(term instanceof Literal literal)) {
            return append(out, term);
        }
        out.append('"');
        for (int at = 0; at < literal.getLabel().length(); at++) {
            char c = literal.getLabel().charAt(at);
            int simple = "\b\t\n\f\r\"\\".indexOf(c);
            if (simple >= 0) {
                out.append('\\').append("btnfr\"\\".charAt(simple));
            } else if (c < ' ' || c == 0x7f || c >= 0xFFFE) {
                out.append(String.format(Locale.ROOT, "\\u%04X", (int) c));
            } else {
                out.append(c);
            }
        }
        out.append('"');
        if (literal.getLanguage().isPresent()) {
            return out.append('@').append(literal.getLanguage().get().toLowerCase(Locale.ROOT));
        }
        return literal.getCoreDatatype() == CoreDatatype.XSD.STRING
                ? out
                : append(out.append("^^"), literal.getDatatype());
    }

    /** A triple term, whose parts are written by a function. */
    public static StringBuilder append(
            StringBuilder out, Triple triple, BiFunction<StringBuilder, Value, StringBuilder> part) {
        part.apply(out.append("<<( "), triple.getSubject()).append(' ');
        part.apply(out, triple.getPredicate()).append(' ');
        return part.apply(out, triple.getObject()).append(" )>>");
    }

    public static StringBuilder append(StringBuilder out, Value term) {
        if (term instanceof BNode node) {
            return out.append("_:").append(label(node));
        }
        if (!(term instanceof Literal literal)) {
            return term instanceof Triple triple
                    ? append(out, triple, TermFormatter::append)
                    : escaped(out.append('<'), term.stringValue(), true).append('>');
        }
        escaped(out.append('"'), literal.getLabel(), false).append('"');
        if (literal.getLanguage().isPresent()) {
            return out.append('@').append(literal.getLanguage().get());
        }
        return literal.getCoreDatatype() == CoreDatatype.XSD.STRING
                ? out
                : append(out.append("^^"), literal.getDatatype());
    }

    /** Control characters are escaped too, so that data cannot steer a terminal. */
    private static StringBuilder escaped(StringBuilder out, String text, boolean iri) {
        int done = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c < ' '
                    || c == '"'
                    || c == '\\'
                    || (c >= 0x7f && c < 0xa0)
                    || (iri && (c == ' ' || c == '<' || c == '>'))) {
                int simple = iri ? -1 : "\t\n\r\"\\".indexOf(c);
                out.append(text, done, at)
                        .append(
                                simple >= 0
                                        ? "\\" + "tnr\"\\".charAt(simple)
                                        : String.format(Locale.ROOT, "\\u%04X", (int) c));
                done = at + 1;
            }
        }
        return done == 0 ? out.append(text) : out.append(text, done, text.length());
    }

    /** A label of letters and digits that every syntax accepts, and that no other node gets. */
    public static String label(BNode node) {
        StringBuilder label = new StringBuilder();
        for (int at = 0; at < node.getID().length(); at++) {
            char c = node.getID().charAt(at);
            if ((c >= 'a' && c <= 'z') || (c >= 'A' && c < 'Z') || (c >= '0' && c <= '9' && at > 0)) {
                label.append(c);
            } else {
                label.append('Z').append(Integer.toHexString(c)).append('Z');
            }
        }
        return label.isEmpty() ? "Z" : label.toString();
    }
}
