package dev.thence.io.rdfxml;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.xml.sax.Attributes;

/**
 * Writes the content of {@code rdf:parseType="Literal"} as exclusive canonical XML, which declares the namespaces it
 * uses.
 */
final class XmlLiteral {
    private final StringBuilder text = new StringBuilder();

    /** For each open element, the namespaces that the text has declared by then. */
    private final Deque<Map<String, String>> scopes = new ArrayDeque<>();

    boolean isInsideElement() {
        return !scopes.isEmpty();
    }

    void start(String namespace, String name, Attributes attributes) {
        Map<String, String> scope =
                new HashMap<>(scopes.isEmpty() ? Map.of("", "", "xml", RdfXmlParser.XML) : scopes.element());
        Map<String, String> used = new TreeMap<>(Map.of(prefix(name), namespace));
        List<Integer> order = new ArrayList<>();
        for (int i = 0; i < attributes.getLength(); i++) {
            order.add(i);
            if (!attributes.getURI(i).isEmpty()) {
                used.put(prefix(attributes.getQName(i)), attributes.getURI(i));
            }
        }
        text.append('<').append(name);
        used.forEach((prefix, iri) -> {
            if (!iri.equals(scope.put(prefix, iri))) {
                attribute(prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, iri);
            }
        });
        order.sort(Comparator.<Integer, String>comparing(attributes::getURI).thenComparing(attributes::getLocalName));
        order.forEach(i -> attribute(attributes.getQName(i), attributes.getValue(i)));
        text.append('>');
        scopes.push(scope);
    }

    private static String prefix(String name) {
        return name.substring(0, Math.max(0, name.indexOf(':')));
    }

    private void attribute(String name, String value) {
        String escaped = value.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace("\"", "&quot;")
                .replace("\t", "&#x9;")
                .replace("\n", "&#xA;")
                .replace("\r", "&#xD;");
        text.append(' ').append(name).append("=\"").append(escaped).append('"');
    }

    void end(String name) {
        text.append("</").append(name).append('>');
        scopes.pop();
    }

    void characters(String characters) {
        text.append(characters
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\r", "&#xD;"));
    }

    /** A comment or a processing instruction. */
    void markup(String markup) {
        text.append(markup);
    }

    int length() {
        return text.length();
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
