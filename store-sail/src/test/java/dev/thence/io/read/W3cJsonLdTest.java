package dev.thence.io.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.InputException;
import dev.thence.PublicData;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.io.parse.Syntax;
import dev.thence.term.Rdf12;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The {@code toRdf} tests of JSON-LD 1.1 that need no option of the processor. */
class W3cJsonLdTest {
    private static final String SITE = "https://w3c.github.io/json-ld-api/tests/";

    /** The standard drops a triple with an ill-formed term in silence. Thence refuses it, unless it is told to skip. */
    private static final Set<String> ILL_FORMED = Set.of(
            "#te060", "#te111", "#te112", "#tli12", "#tli14", "#twf01", "#twf02", "#twf03", "#twf04", "#twf05",
            "#twf07");

    /** Each quad as a node with four properties, since RDF4J does not match blank nodes that name graphs. */
    private static Model reified(Model quads) {
        Model triples = new LinkedHashModel();
        for (Statement quad : quads) {
            BNode node = Values.bnode();
            triples.add(node, RDF.SUBJECT, quad.getSubject());
            triples.add(node, RDF.PREDICATE, quad.getPredicate());
            triples.add(node, RDF.OBJECT, quad.getObject());
            triples.add(node, RDF.VALUE, quad.getContext() == null ? RDF.NIL : quad.getContext());
        }
        return triples;
    }

    /** JSON-LD 1.1 drops a base direction, which RDF 1.2 has a place for. */
    private static Model withoutDirections(Model quads) {
        Model plain = new LinkedHashModel();
        quads.forEach(quad -> plain.add(
                quad.getSubject(),
                quad.getPredicate(),
                quad.getObject() instanceof Literal text
                                && !Rdf12.direction(text).isEmpty()
                        ? Values.literal(text.getLabel(), Rdf12.language(text))
                        : quad.getObject(),
                quad.getContext()));
        return plain;
    }

    private static Model read(Path suite, String file, ReadOptions options) {
        Model model = new LinkedHashModel();
        Loader.read(
                List.of(new Input(
                        file, SITE + file, Input.of(suite.resolve(file)).opener())),
                options.contexts(url -> StrictDecoder.read(Input.of(suite.resolve(url.replace(SITE, ""))), null)
                        .getBytes(UTF_8)),
                model::add);
        return model;
    }

    @TestFactory
    Stream<DynamicTest> toRdf() throws IOException {
        Path suite = PublicData.path("jsonld");
        try (JsonReader manifest = Json.createReader(Files.newBufferedReader(suite.resolve("toRdf-manifest.jsonld")))) {
            return manifest.readObject().getJsonArray("sequence").stream()
                    .map(JsonValue::asJsonObject)
                    .filter(test -> !String.valueOf(test.get("option"))
                            .matches(".*(json-ld-1\\.0|Generalized|rdfDirection|expandContext).*"))
                    .map(test -> DynamicTest.dynamicTest(test.getString("@id"), () -> run(suite, test)));
        }
    }

    private static void run(Path suite, JsonObject test) {
        String input = test.getString("input");
        ReadOptions options = new ReadOptions()
                .syntax(Syntax.JSONLD)
                .base(test.containsKey("option") ? test.getJsonObject("option").getString("base", null) : null);
        if (test.containsKey("expectErrorCode") || ILL_FORMED.contains(test.getString("@id"))) {
            assertThatThrownBy(() -> read(suite, input, options)).isInstanceOf(InputException.class);
            options.skipInvalid(text -> {});
        }
        if (!test.containsKey("expectErrorCode")) {
            Model actual = test.getString("@id").startsWith("#tdi")
                    ? withoutDirections(read(suite, input, options))
                    : read(suite, input, options);
            Model expected = test.containsKey("expect")
                    ? read(suite, test.getString("expect"), new ReadOptions().skipInvalid(text -> {}))
                    : actual;
            assertThat(
                            actual.contexts().stream().anyMatch(BNode.class::isInstance)
                                    ? Models.isomorphic(reified(actual), reified(expected))
                                    : Models.isomorphic(actual, expected))
                    .as("%s, not %s", actual, expected)
                    .isTrue();
        }
    }
}
