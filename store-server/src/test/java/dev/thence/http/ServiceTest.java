package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Stores;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code SERVICE} between two servers. The remote pattern is evaluated as it is written, and then joined. */
class ServiceTest {
    private Served remote;
    private Served local;

    @BeforeEach
    void start(@TempDir Path folder) {
        remote = new Served(folder);
        local = new Served(folder, remote.url("/"));
        Stores.add(
                remote.sail.store(),
                ":a :age 1, 2 ; :nick 'x' ; :note 'what?s up' . :b :age 3 . :z :age 9 . [] :code 5 ; :tag 6");
        Stores.add(local.sail.store(), ":a :name 'A' . :b :name 'B' . :c :name 'C' . [] :name 'D'");
    }

    @AfterEach
    void stop() throws IOException {
        local.close();
        remote.close();
    }

    private String rows(String query) {
        String csv = local.query(query.replace("<remote>", "<" + remote.url("/sparql/simple") + ">")
                        .replace("<broken>", "<" + remote.url("/missing") + ">"))
                .expect(200);
        return csv.lines().skip(1).sorted().collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
?s :age ?a => A,1 A,2 B,3
?s :age ?a MINUS { ?s :nick ?k } => B,3
SELECT ?s ?a { ?s :age ?a } ORDER BY DESC(?a) LIMIT 2 => B,3
SELECT (COUNT(*) AS ?a) { ?s :age ?x } => A,4 B,4 C,4 D,4
SELECT ?s (COUNT(*) AS ?a) { ?s :age ?x } GROUP BY ?s => A,2 B,1
?s :note ?a FILTER(?a = 'what?s up') => A,what?s up
?x :code ?a OPTIONAL { ?s :nick 'x' } => A,5
?x :code ?a FILTER(!BOUND(?s)) => A,5 B,5 C,5 D,5
""")
    void theRemotePatternDoesNotSeeTheLocalRows(String pattern, String expected) {
        assertThat(rows("SELECT ?n ?a { ?s :name ?n SERVICE <remote> { " + pattern + " } }"))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
?s :name ?n OPTIONAL { SERVICE <remote> { ?s :nick ?a } } => A,x B, C, D,
?s :name ?n FILTER NOT EXISTS { SERVICE <remote> { ?s :age ?a } } => C, D,
SERVICE <remote> { ?s :nick ?a } ?s :name ?n => A,x
SERVICE ?at { ?s :nick ?a } VALUES ?at { <remote> } ?s :name ?n => A,x
?s :name ?n SERVICE SILENT <broken> { ?s :age ?a } => A, B, C, D,
SERVICE <remote> { ?b :code ?n ; :tag ?a } => 5,6
""")
    void itCombinesWithTheOtherOperators(String pattern, String expected) {
        assertThat(rows("SELECT ?n ?a { " + pattern + " }")).isEqualTo(expected);
    }

    @Test
    void manyRowsTakeAFewRequests() {
        Stores.add(
                local.sail.store(),
                IntStream.range(0, 300).mapToObj(i -> ":n" + i + " :name 'N' .").collect(Collectors.joining()));
        Stores.add(remote.sail.store(), ":n299 :age 7");
        assertThat(rows("SELECT ?a { ?s :name ?n SERVICE <remote> { ?s :age ?a } }"))
                .isEqualTo("1 2 3 7");
        assertThat(remote.log).hasSizeBetween(1, 5);
    }

    @Test
    void aFailureNamesTheServerAndAnUnboundAddressItsVariable() {
        assertThat(local.query("SELECT * { SERVICE <" + remote.url("/missing") + "> { ?s ?p ?o } }")
                        .expect(502))
                .contains("/missing");
        assertThat(local.query("SELECT * { SERVICE ?at { ?s ?p ?o } }").expect(400))
                .contains("SERVICE ?at is not bound to an address");
    }
}
