package dev.thence.io.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.thence.io.rdfxml.RdfXmlParser;
import dev.thence.term.Rdf12;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.rdf4j.common.xml.XMLReaderFactory;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.AbstractTupleQueryResultHandler;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.MapBindingSet;
import org.eclipse.rdf4j.query.resultio.QueryResultParseException;
import org.eclipse.rdf4j.query.resultio.sparqlxml.SPARQLResultsXMLParser;
import org.eclipse.rdf4j.rio.helpers.XMLParserSettings;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.XMLFilterImpl;

/** Reads solutions in SPARQL's JSON and XML formats, with the base directions that RDF4J's own parsers do not know. */
public final class SolutionReader {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();
    private static final JsonFactory FACTORY = new JsonFactory();

    private SolutionReader() {}

    /** Throws {@link QueryResultParseException} if the text is not a table of solutions. */
    public static void xml(InputStream in, Consumer<BindingSet> out) throws IOException {
        SPARQLResultsXMLParser parser = new SPARQLResultsXMLParser();
        try {
            parser.set(XMLParserSettings.CUSTOM_XML_READER, new XMLFilterImpl(XMLReaderFactory.createXMLReader()) {
                @Override
                public void startElement(String namespace, String local, String name, Attributes given)
                        throws SAXException {
                    super.startElement(namespace, local, name, withDirectionInLanguage(given));
                }
            });
        } catch (SAXException e) {
            throw new QueryResultParseException(e);
        }
        parser.setQueryResultHandler(new AbstractTupleQueryResultHandler() {
            @Override
            public void handleSolution(BindingSet solution) {
                out.accept(solution);
            }
        });
        parser.parseQueryResult(in);
    }

    private static Attributes withDirectionInLanguage(Attributes given) {
        String direction = given.getValue(RdfXmlParser.ITS, "dir");
        int language = given.getIndex("xml:lang");
        if (direction == null || language < 0) {
            return given;
        }
        AttributesImpl changed = new AttributesImpl(given);
        changed.setValue(language, Rdf12.tag(given.getValue(language), direction));
        return changed;
    }

    /** Throws {@link QueryResultParseException} if the text is not a table of solutions. */
    public static void json(InputStream in, Consumer<BindingSet> out) throws IOException {
        JsonParser json = FACTORY.createParser(in);
        json.nextToken();
        require(enter(json, "results") && enter(json, "bindings") && json.isExpectedStartArrayToken());
        while (json.nextToken() != JsonToken.END_ARRAY) {
            MapBindingSet solution = new MapBindingSet();
            terms(json).forEach(solution::addBinding);
            out.accept(solution);
        }
        // Reading to the end shows whether the answer was cut short.
        while (!json.getParsingContext().inRoot()) {
            json.nextToken();
        }
    }

    /** From the start of an object, moves to the value of one of its fields. Says whether it has that. */
    private static boolean enter(JsonParser json, String wanted) throws IOException {
        require(json.isExpectedStartObjectToken());
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            if (name.equals(wanted)) {
                return true;
            }
            json.skipChildren();
        }
        return false;
    }

    /** An object that has a term in each field, as a solution and a triple term do. */
    private static Map<String, Value> terms(JsonParser json) throws IOException {
        require(json.isExpectedStartObjectToken());
        Map<String, Value> terms = new HashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            terms.put(name, term(json));
        }
        return terms;
    }

    private static Value term(JsonParser json) throws IOException {
        require(json.isExpectedStartObjectToken());
        Map<String, String> fields = new HashMap<>();
        Map<String, Value> parts = Map.of();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            if (json.nextToken() == JsonToken.START_OBJECT && name.equals("value")) {
                parts = terms(json);
            } else {
                fields.put(name, json.getText());
                json.skipChildren();
            }
        }
        String text = fields.get("value");
        Value term = text == null
                ? Rdf12.triple(parts.get("subject"), parts.get("predicate"), parts.get("object"))
                : simpleTerm(text, fields);
        if (term == null) {
            throw new QueryResultParseException("a binding is not an RDF term");
        }
        return term;
    }

    private static @Nullable Value simpleTerm(String text, Map<String, String> fields) {
        String language = fields.getOrDefault("xml:lang", "");
        String datatype = fields.get("datatype");
        try {
            return switch (fields.getOrDefault("type", "")) {
                case "uri" -> VALUES.createIRI(text);
                case "bnode" -> VALUES.createBNode(text);
                case "literal", "typed-literal" ->
                    !language.isEmpty()
                            ? VALUES.createLiteral(text, Rdf12.tag(language, fields.getOrDefault("its:dir", "")))
                            : datatype == null || datatype.equals(RDF.LANGSTRING.stringValue())
                                    ? VALUES.createLiteral(text)
                                    : VALUES.createLiteral(text, VALUES.createIRI(datatype));
                default -> null;
            };
        } catch (IllegalArgumentException notAnIri) {
            return null;
        }
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new QueryResultParseException("it is not a table of solutions");
        }
    }
}
