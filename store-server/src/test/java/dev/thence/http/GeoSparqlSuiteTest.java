package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.thence.PublicData;
import dev.thence.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The GeoSPARQL Compliance Benchmark. The manual lists the queries whose answers it does not accept, and this holds it to that list. */
class GeoSparqlSuiteTest {
    private static final String MANUAL = "../docs/geosparql.md";

    @Test
    void theManualListsJustTheAnswersThatAreNotAccepted(@TempDir Path folder) throws IOException {
        Path suite = PublicData.path("geosparql");
        List<String> lines = Files.readAllLines(suite.resolve("index.tsv"));
        Set<String> rejected = new TreeSet<>();
        try (Served server = new Served(folder)) {
            Run.thence("load", server.folder, suite.resolve("gsb_dataset/dataset.rdf"))
                    .ok();
            for (String line : lines.subList(1, lines.size())) {
                List<String> cells = Splitter.on('\t').splitToList(line);
                // Each requirement is of one conformance class: 25 to 27 are of RDFS entailment, and 28 to 30 of query
                // rewriting.
                int requirement = Integer.parseInt(cells.get(1));
                if (cells.get(0).equals("query-r28-1.rq")) {
                    Run.thence("settings", server.folder, "geo-relations", "on").ok();
                }
                Served.Answer answer = server.send(
                        "POST",
                        requirement >= 25 && requirement <= 27 ? "/sparql/rdfs" : "/sparql/simple",
                        Files.readString(suite.resolve("gsb_queries").resolve(cells.get(0))),
                        "Content-Type",
                        "application/sparql-query",
                        "Accept",
                        "application/sparql-results+xml");
                answer.expect(200);
                List<Map<String, String>> rows = rows(answer.body());
                boolean accepted = false;
                for (String file : Splitter.onPattern("[ ,]").split(cells.get(3))) {
                    accepted |= rows.equals(
                            rows(Files.readString(suite.resolve("gsb_answers").resolve(file))));
                }
                rejected.addAll(accepted ? List.of() : List.of(cells.get(0).replaceAll("^query-|\\.rq$", "")));
            }
        }
        assertThat(lines.size() - 1 - rejected.size()).as("%s", rejected).isGreaterThanOrEqualTo(185);
        String manual = Files.readString(Path.of(MANUAL));
        assertThat(rejected)
                .containsExactlyInAnyOrderElementsOf(Pattern.compile("`(r\\d\\d[-\\d]*)`")
                        .matcher(manual)
                        .results()
                        .map(name -> name.group(1))
                        .toList());
        assertThat(manual).contains((lines.size() - 1 - rejected.size()) + " of its " + (lines.size() - 1));
    }

    /** As the benchmark does, it compares WKT in lower case and without spaces, and GML as XML. */
    private static List<Map<String, String>> rows(String xml) {
        List<Map<String, String>> rows = new ArrayList<>();
        ResultSetMgr.read(new ByteArrayInputStream(xml.getBytes(UTF_8)), ResultSetLang.RS_XML)
                .forEachRemaining(solution -> {
                    Map<String, String> row = new TreeMap<>();
                    solution.varNames().forEachRemaining(name -> {
                        Node term = solution.get(name).asNode();
                        String type = term.isLiteral() ? term.getLiteralDatatypeURI() : "";
                        String text = term.isLiteral() ? term.getLiteralLexicalForm() : term.toString();
                        row.put(
                                name,
                                type + " "
                                        + (type.endsWith("wktLiteral")
                                                ? text.replaceAll("\\s", "").toLowerCase(Locale.ROOT)
                                                : text.strip()
                                                        .replaceAll(
                                                                "( xmlns:gml=\"[^\"]*\")( srsName=\"[^\"]*\")",
                                                                "$2$1")));
                    });
                    rows.add(row);
                });
        return rows;
    }
}
