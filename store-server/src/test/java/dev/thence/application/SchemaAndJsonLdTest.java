package dev.thence.application;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Turtle;
import dev.thence.http.Served;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import org.apache.jena.riot.Lang;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.vocabulary.VOID;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaAndJsonLdTest {
    private static final String COMPACT = "application/ld+json; profile=\"http://www.w3.org/ns/json-ld#compacted\"";

    @TempDir
    Path folder;

    @Test
    void theSchemaIsVoidOverHttp() throws IOException {
        try (Served server = new Served(folder)) {
            server.update(
                            "INSERT DATA { :a a :Bee . :b a :Bee . :Bee rdfs:subClassOf :Insect ; rdfs:label 'Biene'@de, 'bee'@en . GRAPH :g { :a a :Bee } }")
                    .expect(204);
            Model schema = Rio.parse(
                    new StringReader(
                            server.send("GET", "/schema?regime=rdfs", null).expect(200)),
                    RDFFormat.TURTLE);
            Resource insects = Models.subject(schema.filter(null, VOID.CLASS, Turtle.iri("Insect")))
                    .orElseThrow();
            assertThat(Models.objectString(schema.filter(insects, VOID.ENTITIES, null)))
                    .contains("2");
            assertThat(server.send("GET", "/schema", null, "Accept", "text/plain")
                            .expect(200))
                    .startsWith("5 triples under simple")
                    .contains("  2  <" + Turtle.BASE + "Bee>  \"bee\"\n", "  2  rdf:type\n")
                    .doesNotContain("Insect");
        }
    }

    @Test
    void compactJsonLdUsesThePrefixesAndReadsBackAsItWas() throws IOException {
        try (Served server = new Served(folder)) {
            String trig = """
                    @prefix o: <http://example.org/o#> . @prefix geo: <http://example.org/geo/> . @prefix odd: <http://example.org/no-end> . @prefix : <http://example.org/e/> .
                    o:a a o:Bee, [], "no class" ; o:says "hi", "hej"@sv, 1.50 ; odd:ing <http://example.org/o#//x>, :empty, o: .
                    o:g { o:a geo:at <geo:48,2> . o:b geo:near o:a }
                    """;
            server.send("POST", "/data", trig, "Content-Type", "application/trig")
                    .expect(204);
            server.send("POST", "/prefixes?prefix=o&uri=" + Served.encode("http://example.org/o#"), null)
                    .expect(204);
            server.send("POST", "/prefixes?prefix=geo&uri=http://example.org/geo/", null)
                    .expect(204);
            Served.Answer answer = server.send("GET", "/store", null, "Accept", COMPACT);
            assertThat(answer.header("Content-Type")).contains("application/ld+json", "#compacted");
            assertThat(answer.expect(200)).contains("\"o:Bee\"", "\"geo:near\":{\"@id\":\"o:a\"}");
            assertThat(org.apache.jena.sparql.util.IsoMatcher.isomorphic(
                            org.apache.jena.riot.RDFParser.fromString(answer.body(), Lang.JSONLD)
                                    .toDatasetGraph(),
                            org.apache.jena.riot.RDFParser.fromString(trig, Lang.TRIG)
                                    .toDatasetGraph()))
                    .as(answer.body())
                    .isTrue();
            assertThat(server.send("GET", "/sparql?query=" + Served.encode("DESCRIBE o:b"), null, "Accept", COMPACT)
                            .expect(200))
                    .contains("\"@id\":\"o:b\"");
            assertThat(server.send("GET", "/store", null, "Accept", "application/ld+json")
                            .expect(200))
                    .startsWith("[")
                    .doesNotContain("@context");
        }
    }
}
