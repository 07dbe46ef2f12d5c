package dev.thence.io.write;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * Streams JSON-LD whose context has some prefixes. Statements that follow one another with the same subject and graph make one
 * node object. A library's compaction would hold the whole document in the heap.
 */
final class CompactJsonLd {
    private static final int MAX_IN_NODE = 10_000;

    /** Longest namespace first, so that the first that fits is the best. */
    private final List<Map.Entry<String, String>> prefixes;

    private final Set<String> names;
    private final JsonGenerator json;

    /** JSON-LD has no empty prefix, takes only some namespaces for prefixes, and would expand one that starts with another prefix. */
    CompactJsonLd(Map<String, String> all, JsonGenerator json) {
        this.prefixes = all.entrySet().stream()
                .filter(prefix -> !prefix.getKey().isEmpty()
                        && prefix.getValue().matches(".*[:/?#\\[\\]@]")
                        && !isAmbiguous(prefix.getValue(), all.keySet()))
                .sorted(Comparator.comparingInt((Map.Entry<String, String> prefix) ->
                                -prefix.getValue().length())
                        .thenComparing(Map.Entry.comparingByKey()))
                .toList();
        this.names = prefixes.stream().map(Map.Entry::getKey).collect(Collectors.toSet());
        this.json = json;
    }

    /** Whether an IRI would be read as a prefixed name, as {@code geo:48,2} is where {@code geo} is a prefix. */
    private static boolean isAmbiguous(String iri, Set<String> prefixNames) {
        int colon = iri.indexOf(':');
        return colon > 0 && !iri.startsWith("//", colon + 1) && prefixNames.contains(iri.substring(0, colon));
    }

    void write(Iterator<? extends Statement> statements) throws IOException {
        json.writeStartObject();
        json.writeObjectFieldStart("@context");
        for (Map.Entry<String, String> prefix :
                prefixes.stream().sorted(Map.Entry.comparingByKey()).toList()) {
            json.writeStringField(prefix.getKey(), prefix.getValue());
        }
        json.writeEndObject();
        json.writeArrayFieldStart("@graph");
        for (PeekingIterator<Statement> rest = Iterators.peekingIterator(statements); rest.hasNext(); ) {
            Statement first = requireNonNull(rest.peek());
            List<Statement> node = new ArrayList<>();
            while (rest.hasNext()
                    && node.size() < MAX_IN_NODE
                    && requireNonNull(rest.peek()).getSubject().equals(first.getSubject())
                    && Objects.equals(rest.peek().getContext(), first.getContext())) {
                StatementWriter.checkFitForJsonLd(rest.peek().getObject());
                node.add(rest.next());
            }
            json.writeRaw('\n');
            writeNode(node);
        }
        json.writeEndArray();
        json.writeEndObject();
        json.writeRaw('\n');
        json.close();
    }

    private void writeNode(List<Statement> node) throws IOException {
        Resource graph = node.get(0).getContext();
        boolean plain = node.stream()
                .flatMap(quad -> Stream.of(
                        quad.getSubject(),
                        quad.getPredicate(),
                        quad.getObject() instanceof Literal literal ? literal.getDatatype() : quad.getObject(),
                        graph))
                .anyMatch(term -> term instanceof IRI && isAmbiguous(term.stringValue(), names));
        json.writeStartObject();
        if (plain) {
            json.writeNullField("@context");
        }
        if (graph != null) {
            json.writeStringField("@id", name(graph, plain));
            json.writeArrayFieldStart("@graph");
            json.writeStartObject();
        }
        json.writeStringField("@id", name(node.get(0).getSubject(), plain));
        Map<String, List<Value>> byKey = new LinkedHashMap<>();
        for (Statement quad : node) {
            boolean isType =
                    quad.getPredicate().equals(RDF.TYPE) && quad.getObject().isResource();
            byKey.computeIfAbsent(isType ? "@type" : name(quad.getPredicate(), plain), key -> new ArrayList<>())
                    .add(quad.getObject());
        }
        for (Map.Entry<String, List<Value>> property : byKey.entrySet()) {
            writeProperty(property.getKey(), property.getValue(), plain);
        }
        if (graph != null) {
            json.writeEndObject();
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private void writeProperty(String key, List<Value> values, boolean plain) throws IOException {
        json.writeFieldName(key);
        if (values.size() > 1) {
            json.writeStartArray();
        }
        for (Value value : values) {
            if (key.equals("@type")) {
                json.writeString(name(value, plain));
            } else {
                writeValue(value, plain);
            }
        }
        if (values.size() > 1) {
            json.writeEndArray();
        }
    }

    private void writeValue(Value value, boolean plain) throws IOException {
        if (value instanceof Literal literal && literal.getCoreDatatype() == CoreDatatype.XSD.STRING) {
            json.writeString(literal.getLabel());
            return;
        }
        json.writeStartObject();
        json.writeStringField(
                value.isLiteral() ? "@value" : "@id", value.isLiteral() ? value.stringValue() : name(value, plain));
        if (value instanceof Literal literal && literal.getLanguage().isEmpty()) {
            json.writeStringField("@type", name(literal.getDatatype(), plain));
        } else {
            Json.qualify(json, value, "@language", "@direction", "@type");
        }
        json.writeEndObject();
    }

    private String name(Value node, boolean plain) {
        String text = node.stringValue();
        for (int i = 0; node.isIRI() && !plain && i < prefixes.size(); i++) {
            String namespace = prefixes.get(i).getValue();
            if (text.startsWith(namespace)
                    && text.length() > namespace.length()
                    && !text.startsWith("//", namespace.length())) {
                return prefixes.get(i).getKey() + ":" + text.substring(namespace.length());
            }
        }
        return node.isBNode() ? TermFormatter.full(node) : text;
    }
}
