package dev.thence.application;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import dev.thence.Run;
import dev.thence.http.Served;
import dev.thence.sail.CsvRows;
import dev.thence.sail.ThenceConnection;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as input to queries and updates. */
class RowsTest {
    private static final String PLANTS = "name,height_m\r\nmango,18.5\r\n\"lime, \"\"key\"\"\",\r\nnéem,7\r\n";

    @TempDir
    Path folder;

    private Path store;

    @BeforeEach
    void load() {
        store = folder.resolve("store");
        Run.thence("load", store, "../examples").ok();
    }

    private Run read(byte[] table, Object... options) throws IOException {
        return Run.thence(Stream.concat(
                        Stream.of(
                                "query",
                                store,
                                "SELECT * {}",
                                "--format",
                                "csv",
                                "--rows",
                                Files.write(folder.resolve("t.csv"), table)),
                        Stream.of(options))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,height (m)\nmango,18.5\n\"lime, \"\"key\"\"\",\nnéem,7",
                "\uFEFFname;height (m);;\r\nmango;18.5;;\r\n;;;\r\n\"lime, \"\"key\"\"\";;;\r\nnéem;7;;\r\n\r\n",
                "name, \"height, m\"\nmango, 18.5\n\"lime, \"\"key\"\"\", \nnéem, \"7\"\n",
                "sep=|\r\nname|height m\r\nmango|18.5\r\nlime, \"key\"\r\nnéem|7\r\n",
                "\n?name\t?height_m\rmango\t18.5\rlime, \"key\"\t\rnéem\t7\r"
            })
    void aTableIsReadAsSpreadsheetsSaveIt(String table) throws IOException {
        assertThat(read(table.getBytes(UTF_8)).ok()).isEqualTo(PLANTS);
        assertThat(read(table.replace("\uFEFF", "").getBytes(StandardCharsets.UTF_16))
                        .ok())
                .isEqualTo(PLANTS);
    }

    @Test
    void anotherEncodingMustBeNamed() throws IOException {
        assertThat(read(PLANTS.getBytes(StandardCharsets.ISO_8859_1)).refused())
                .contains("t.csv, line 4", "--encoding");
        assertThat(read(PLANTS.getBytes(StandardCharsets.ISO_8859_1), "--encoding", "windows-1252")
                        .ok())
                .isEqualTo(PLANTS);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            Our plants¶name;height¶mango;18 => line 2: column 2 has a cell, but no name
            Our plants,¶name,height¶mango,18 => with no title above it
            name,height¶mango,18,5 => line 2: column 3
            name,height¶"mango,18¶lime,4 => line 2: a quote is opened and never closed
            name,height¶"mango" tree,18 => a quote must be written twice
            a b,a-b¶1,2 => two columns are named ?a_b
            ¶ => the file is empty
            """)
    void whatIsNoTableIsRefusedWithItsLine(String table, String cause) throws IOException {
        assertThat(read(table.replace('¶', '\n').getBytes(UTF_8)).refused()).contains(cause);
    }

    @Test
    void eachRowIsASolutionThatTheWhereStartsFrom() throws IOException {
        Path table = Files.writeString(folder.resolve("t.csv"), "name,height\nneem,20\nlime,\n\"} ; DROP ALL #\",1\n");
        String update =
                "INSERT { ?plant :height ?h } WHERE { BIND(STRLANG(?name, 'en') AS ?label) ?plant rdfs:label ?label BIND(xsd:decimal(?height) AS ?h) }";
        assertThat(Run.thence("update", store, "INSERT { :a :b ?Name } WHERE {}", "--rows", table)
                        .refused())
                .contains("uses none of the rows' columns, which are ?name, ?height");
        try (Served server = Served.at(store, Served.access(false, null, null), Served.LIMITS)) {
            assertThat(Run.withInput(Files.readAllBytes(table), "update", store, update, "--rows", "-")
                            .err())
                    .startsWith("Added 1 triple and");
            String form =
                    "--b\r\nContent-Disposition: form-data; name=\"query\"\r\n\r\nSELECT (COUNT(*) AS ?n) (COUNT(?height) AS ?given) { :neem :height ?any }\r\n"
                            + "--b\r\nContent-Disposition: form-data; name=\"rows\"; filename=\"t.csv\"\r\n\r\n"
                            + Files.readString(table) + "\r\n--b--\r\n";
            assertThat(server.send(
                                    "POST",
                                    "/sparql",
                                    form,
                                    "Content-Type",
                                    "multipart/form-data; boundary=b",
                                    "Accept",
                                    "text/csv")
                            .expect(200))
                    .isEqualTo("n,given\r\n3,2\r\n");
            try (CsvRows rows = new CsvRows(table, null);
                    ThenceConnection connection = server.sail.getConnection()) {
                connection.begin();
                rows.update(connection, "INSERT { [] :named ?name } WHERE {}");
                connection.commit();
                assertThat(ImmutableList.copyOf(rows.query(connection, "SELECT ?s { ?s :named ?name }")))
                        .hasSize(3);
            }
        }
        assertThat(store.toFile().list()).noneMatch(name -> name.endsWith(".tmp"));
    }

    @Test
    void aMillionRowsLoadInASmallHeap() throws Exception {
        Path table = folder.resolve("million.csv");
        Files.write(table, (Iterable<String>) IntStream.rangeClosed(0, 1_000_000)
                .mapToObj(i -> i == 0 ? "id,name,height" : i + ",plant number " + i + "," + i % 977 + ".5")::iterator);
        String update =
                "INSERT { ?plant rdfs:label ?name ; :height ?h } WHERE { BIND(IRI(CONCAT('urn:plant:', ?id)) AS ?plant) BIND(xsd:decimal(?height) AS ?h) }";
        Process load = Run.process(List.of("-Xmx256m"), "update", store, update, "--rows", table)
                .redirectErrorStream(true)
                .start();
        assertThat(new String(load.getInputStream().readAllBytes(), UTF_8)).startsWith("Added 2,000,000 triples");
        assertThat(load.waitFor()).isZero();
    }
}
