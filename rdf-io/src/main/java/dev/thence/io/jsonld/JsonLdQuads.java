package dev.thence.io.jsonld;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.thence.io.parse.Document;
import dev.thence.term.Rdf12;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.math.BigDecimal;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * Gives the quads of expanded JSON-LD in one pass. The standard first builds a map of all the nodes, which no store
 * needs.
 */
final class JsonLdQuads {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();
    private static final IRI JSON = VALUES.createIRI(RDF.NAMESPACE + "JSON");

    private final Document document;
    private final JsonLdExpansion expansion;

    /** Starts each label, as the documents on a file's lines each have blank nodes of their own. */
    String scope = "";

    long line;
    long quads;

    JsonLdQuads(Document document, JsonLdExpansion expansion) {
        this.expansion = expansion;
        this.document = document;
    }

    private static List<JsonValue> members(@Nullable JsonValue value) {
        return value instanceof JsonArray array
                ? array
                : value == null || value.equals(JsonValue.NULL) ? List.of() : List.of(value);
    }

    /** Gives the quads of some nodes. Values and lists that belong to no property state nothing. */
    void nodes(@Nullable JsonValue expanded, @Nullable Resource graph) {
        for (JsonValue member : members(expanded)) {
            if (member instanceof JsonObject node && !node.containsKey("@value") && !node.containsKey("@list")) {
                node(node, graph);
            }
        }
    }

    /** Gives a node's quads, and then the node; or null if its id is a word that JSON-LD reserves. */
    @Nullable
    Resource node(JsonObject node, @Nullable Resource graph) {
        Resource subject = node.containsKey("@id") ? resource(node.get("@id")) : document.blankNode(null);
        node.forEach((key, value) -> {
            switch (key) {
                case "@type" -> members(value).forEach(type -> add(subject, RDF.TYPE, resource(type), graph));
                case "@graph" -> nodes(subject == null ? null : value, subject);
                case "@included" -> nodes(value, graph);
                case "@reverse" ->
                    value.asJsonObject()
                            .forEach((property, subjects) -> members(subjects)
                                    .forEach(other -> add(
                                            node(other.asJsonObject(), graph), resource(property), subject, graph)));
                default -> {
                    if (!key.startsWith("@")) {
                        members(value)
                                .forEach(object ->
                                        add(subject, resource(key), object(object.asJsonObject(), graph), graph));
                    }
                }
            }
        });
        return subject;
    }

    private void add(
            @Nullable Resource subject,
            @Nullable Resource predicate,
            @Nullable Value object,
            @Nullable Resource graph) {
        if (subject != null && object != null && predicate instanceof IRI property) {
            quads++;
            document.add(line, subject, property, object, graph);
        } else {
            document.tolerate(
                    line,
                    "dropped",
                    "JSON-LD drops a triple whose property is a blank node, or whose node has a word with '@' for its id");
        }
    }

    private @Nullable Resource resource(@Nullable JsonValue id) {
        return id instanceof JsonString text ? resource(text.getString()) : null;
    }

    private Resource resource(String masked) {
        String id = JsonLdExpansion.unmask(masked);
        return id.startsWith("_:") ? document.blankNode(scope + id.substring(2)) : Document.uncheckedIri(id);
    }

    private @Nullable Value object(JsonObject object, @Nullable Resource graph) {
        if (object.containsKey("@value")) {
            return literal(object);
        }
        if (!object.containsKey("@list")) {
            return node(object, graph);
        }
        List<JsonValue> members = members(object.get("@list"));
        Resource head = members.isEmpty() ? RDF.NIL : document.blankNode(null);
        Resource cell = head;
        for (int i = 0; i < members.size(); i++) {
            Resource next = i + 1 == members.size() ? RDF.NIL : document.blankNode(null);
            add(cell, RDF.FIRST, object(members.get(i).asJsonObject(), graph), graph);
            add(cell, RDF.REST, next, graph);
            cell = next;
        }
        return head;
    }

    private Literal literal(JsonObject object) {
        JsonValue value = requireNonNull(object.get("@value"));
        String type = object.get("@type") instanceof JsonString named ? named.getString() : null;
        if ("@json".equals(type)) {
            return VALUES.createLiteral(JsonLdLiterals.canonical(value), JSON);
        }
        IRI datatype = type == null ? null : Document.uncheckedIri(JsonLdExpansion.unmask(type));
        if (RDF.LANGSTRING.equals(datatype)) {
            throw document.error(line, "a literal of type rdf:langString needs a language tag");
        }
        if (value instanceof JsonNumber json) {
            BigDecimal number = json.bigDecimalValue();
            return JsonLdLiterals.isInteger(number) && !XSD.DOUBLE.equals(datatype)
                    ? VALUES.createLiteral(number.toBigInteger().toString(), requireNonNullElse(datatype, XSD.INTEGER))
                    : VALUES.createLiteral(JsonLdLiterals.asDouble(number), requireNonNullElse(datatype, XSD.DOUBLE));
        }
        if (!(value instanceof JsonString text)) {
            return VALUES.createLiteral(value.toString(), requireNonNullElse(datatype, XSD.BOOLEAN));
        }
        String language = object.get("@language") instanceof JsonString tag ? tag.getString() : "";
        String direction = object.get("@direction") instanceof JsonString given ? given.getString() : "";
        if (language.isEmpty() && !direction.isEmpty()) {
            document.tolerate(
                    line,
                    "direction",
                    "RDF has no place for the @direction of a string with no @language, so it is dropped");
        }
        String label = JsonLdExpansion.unmask(text.getString());
        return !language.isEmpty()
                ? VALUES.createLiteral(
                        label, Rdf12.tag(JsonLdExpansion.unmask(expansion.asWritten(language)), direction))
                : VALUES.createLiteral(label, requireNonNullElse(datatype, XSD.STRING));
    }
}
