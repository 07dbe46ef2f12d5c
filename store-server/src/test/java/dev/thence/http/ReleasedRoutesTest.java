package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the routes, and their parameters, to what has been released. Rows are added here, and never changed. */
class ReleasedRoutesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET    | /                                                        | 200 | text/html                       | <html
            GET    | /health                                                  | 200 | text/plain                      | ok
            GET    | /metrics                                                 | 200 | text/plain                      | thence_
            GET    | /sparql                                                  | 200 | text/turtle                     | sd:Service
            GET    | /sparql?query=TYPED                                      | 200 | application/sparql-results+json | true
            GET    | /sparql?query=TYPED&regime=rdf                           | 200 | application/sparql-results+json | false
            GET    | /sparql?query=TYPED&infer=false                          | 200 | application/sparql-results+json | false
            GET    | /sparql?query=TYPED&min-commit=1                         | 200 | application/sparql-results+json | true
            GET    | /sparql?query=TYPED&default-graph-uri=urn:other          | 200 | application/sparql-results+json | false
            GET    | /sparql?query=TYPED&named-graph-uri=urn:g                | 200 | application/sparql-results+json | false
            GET    | /sparql/simple?query=TYPED                               | 200 | application/sparql-results+json | false
            GET    | /sparql/rdf?query=TYPED                                  | 200 | application/sparql-results+json | false
            GET    | /sparql/rdfs?query=TYPED                                 | 200 | application/sparql-results+json | true
            GET    | /sparql?query=nonsense                                   | 400 | text/plain                      | line 1
            GET    | /sparql?update=CLEAR+ALL                                 | 400 | text/plain                      | POST
            GET    | /store                                                   | 200 | application/n-quads             | <urn:g>
            GET    | /store?default                                           | 200 | text/turtle                     | <urn:C>
            GET    | /store?graph=urn:g                                       | 200 | text/turtle                     | <urn:o>
            GET    | /store?graph=urn:g&regime=rdfs                           | 200 | text/turtle                     | <urn:C>
            GET    | /store?graph=urn:other                                   | 404 | text/plain                      | graph
            PUT    | /store?graph=urn:other                                   | 201 | ''                              | ''
            PUT    | /store/name                                              | 201 | ''                              | ''
            POST   | /store?default                                           | 204 | ''                              | ''
            POST   | /store                                                   | 201 | ''                              | ''
            DELETE | /store?graph=urn:g                                       | 204 | ''                              | ''
            GET    | /explain?triple=%3Curn:s%3E+a+%3Curn:C%3E                | 200 | application/json                | rdfs2
            GET    | /explain?triple=%3Curn:s%3E+a+%3Curn:C%3E&all            | 200 | application/json                | urn:o
            GET    | /check?regime=rdfs&datatypes=none                        | 200 | application/json                | consistent
            GET    | /sparql/owl-rl?query=TYPED                               | 200 | application/sparql-results+json | true
            GET    | /sparql/rules?query=TYPED                                | 200 | application/sparql-results+json | true
            GET    | /query?query=TYPED&format=csv                            | 200 | text/csv                        | true
            GET    | /query?query=TYPED&output=xml&timeout=9                  | 200 | application/sparql-results+xml  | true
            GET    | /sparql?query=TYPED&plan=true                            | 200 | text/plain                      | Seek
            GET    | /sparql?query=TYPED&union-default-graph                  | 200 | application/sparql-results+json | true
            GET    | /store?graph=union                                       | 200 | text/turtle                     | <urn:o>
            GET    | /get?graph=default                                       | 200 | text/turtle                     | <urn:C>
            POST   | /data                                                    | 204 | ''                              | ''
            POST   | /upload                                                  | 204 | ''                              | ''
            GET    | /rules                                                   | 200 | ''                              | ''
            DELETE | /rules                                                   | 204 | ''                              | ''
            GET    | /prefixes                                                | 200 | application/json                | [
            POST   | /prefixes?prefix=u&uri=urn:                              | 204 | ''                              | ''
            DELETE | /prefixes?prefix=u                                       | 204 | ''                              | ''
            GET    | /$/ping                                                  | 200 | text/plain                      | Z
            GET    | /$/datasets                                              | 200 | application/json                | ds.name
            GET    | /$/server                                                | 200 | application/json                | datasets
            GET    | /$/tasks                                                 | 200 | application/json                | [
            GET    | /$/queries                                               | 200 | application/json                | [
            GET    | /$/backups-list                                          | 200 | application/json                | backups
            GET    | /protocol                                                | 200 | text/plain                      | 12
            GET    | /repositories                                            | 200 | application/sparql-results+json | readable
            GET    | /repositories/NAME?query=TYPED                           | 200 | application/sparql-results+json | true
            GET    | /repositories/NAME/size                                  | 200 | text/plain                      | 2
            GET    | /repositories/NAME/contexts                              | 200 | application/sparql-results+json | urn:g
            GET    | /repositories/NAME/namespaces                            | 200 | application/sparql-results+json | prefix
            GET    | /repositories/NAME/statements?infer=false                | 200 | ''                              | <urn:o>
            GET    | /repositories/NAME/rdf-graphs/service?graph=urn:g        | 200 | text/turtle                     | <urn:o>
            POST   | /repositories/NAME/transactions                          | 201 | ''                              | ''
            GET    | /NAME?query=TYPED                                        | 200 | application/sparql-results+json | true
            """)
    void aReleasedRouteStillAnswers(
            String method, String path, int status, String type, String text, @TempDir Path folder) throws IOException {
        try (Served server = new Served(folder)) {
            server.update("INSERT DATA { <urn:p> rdfs:domain <urn:C> GRAPH <urn:g> { <urn:s> <urn:p> <urn:o> } }")
                    .expect(204);
            Served.Answer answer = server.send(
                    method,
                    path.replace("NAME", server.folder.getFileName().toString())
                            .replace("TYPED", Served.encode("ASK { <urn:s> a <urn:C> }")),
                    method.startsWith("P") ? "<urn:a> <urn:b> <urn:c> ." : null,
                    "Content-Type",
                    "text/turtle");
            assertThat(answer.expect(status)).contains(text);
            assertThat(answer.header("Content-Type")).startsWith(type);
            assertThat(answer.header("Thence-Commit")).matches("\\d+");
        }
    }

    /** Clients send these to every server, as others give them a meaning. The first release ignored them. */
    @ParameterizedTest
    @CsvSource({
        "format=auto, true",
        "format=html, true",
        "results=10, true",
        "output=poem, true",
        "timeout=30s, false",
        "timeout=-1, true",
        "timeout=soon, true",
        "plan=1, true",
        "$s=x, true",
        "queryLn=serql, true",
        "debug=on, false"
    })
    void aParameterMeantForAnotherServerIsUsedOrPassedOver(String parameter, boolean warned, @TempDir Path folder)
            throws IOException {
        try (Served server = new Served(folder)) {
            Served.Answer answer = server.send("GET", "/sparql?query=ASK%7B%7D&" + parameter, null);
            assertThat(answer.expect(200)).contains("\"boolean\":true");
            assertThat(!answer.header("Thence-Warning").isEmpty())
                    .as(answer.header("Thence-Warning"))
                    .isEqualTo(warned);
        }
    }
}
