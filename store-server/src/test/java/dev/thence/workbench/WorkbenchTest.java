package dev.thence.workbench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Turtle;
import dev.thence.http.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** Querying, comparing and browsing, in a browser. */
class WorkbenchTest extends InBrowser {

    @Test
    void anEmptyStoreLeadsToALoadWhoseErrorsCanBeRead() throws IOException {
        for (String view :
                List.of("compare", "classes", "properties", "findings", "search?words=x", resource("urn:x"), "query")) {
            open(view);
            browser.shows("This store is empty.");
            assertThat(browser.all(".error")).as(view).isEmpty();
        }
        browser.photograph("empty");
        browser.click("Load some files");
        Path bad = Files.writeString(folder.resolve("bäd.ttl"), "<urn:s> <urn:p> <urn:o> .\n<urn:s> oops .");
        browser.find("[type=file]").sendKeys(bad.toString());
        browser.find("form.upload button").click();
        browser.shows("bäd.ttl", "line 2");
        browser.photograph("load");
        browser.find("[type=file]").clear();
        browser.find("[type=file]")
                .sendKeys(Path.of("../examples/ontology.ttl").toRealPath() + "\n"
                        + Path.of("../examples/orchard.ttl").toRealPath());
        browser.find("[type=text]").sendKeys("urn:orchard");
        browser.find("form.upload button").click();
        browser.shows("35 triples added");
        assertThat(server.query("SELECT DISTINCT ?g { GRAPH ?g {} }").expect(200))
                .isEqualTo("g\r\nurn:orchard\r\n");
        browser.click("See the classes");
        browser.shows(":FruitTree");
    }

    @Test
    void aQueryRunsUnderTheChosenRegimeAndItsLinkRunsItAgain() throws IOException {
        load();
        open("query");
        browser.shows("35 asserted triples", ":mango", ":height");
        browser.photograph("query");
        retype("SELECT * { ?x a :Animal }");
        browser.click("Run");
        browser.shows("3 rows under rdfs", "PREFIX : <" + ORCHARD + ">");
        browser.click("simple");
        browser.shows("1 row under simple");
        browser.click("Share link");
        browser.open(browser.find(".shared input").getDomProperty("value"));
        browser.shows("1 row under simple", ":parakeet");
        retype("SELECT nothing");
        browser.click("Run");
        browser.shows("line 1");
        assertThat(browser.all(".error")).hasSize(1);
        open(query("query", "ASK { :mango a :Plant }") + "&regime=rdfs");
        browser.shows("answer", "true");
        open(query("query", "DESCRIBE :neem"));
        browser.shows("predicate", "neem@en");
        assertThat(download("Turtle", "answer.ttl")).contains("\"neem\"@en");
    }

    @Test
    void theEditorCompletesTheStoresClassesAndProperties() throws IOException {
        load();
        open("query");
        retype("SELECT * { ?x :pol");
        browser.await("property", () -> browser.texts(".CodeMirror-hint").equals(List.of(":pollinates")));
        browser.press(Keys.ENTER, " ?y . ?y a :Fr");
        browser.await("class", () -> browser.texts(".CodeMirror-hint").equals(List.of(":FruitTree")));
        browser.photograph("completion");
        browser.press(Keys.ENTER, " }", Keys.chord(Keys.CONTROL, Keys.ENTER));
        browser.shows("2 rows under rdfs");
    }

    @Test
    void anUpdateInALinkWaitsForTheUser() {
        load();
        open(query("query", "DELETE WHERE { ?s ?p ?o }"));
        browser.shows("DELETE WHERE");
        browser.click("simple");
        browser.click("Compare");
        browser.shows("Compare the regimes");
        assertThat(server.sail.store().lastCommit()).isEqualTo(1);
        browser.click("Query");
        browser.click("Run");
        browser.shows("It has a DELETE");
        browser.click("Close");
        assertThat(server.sail.store().lastCommit()).isEqualTo(1);
        browser.click("Run");
        browser.click("Run the update");
        browser.shows("0 triples added, 35 removed", "0 asserted triples");
    }

    @Test
    void aLongAnswerIsPagedAndDownloadedWhole() throws IOException {
        server.update(IntStream.range(0, 120)
                        .mapToObj(i -> ":s :p " + i)
                        .collect(Collectors.joining(" . ", "INSERT DATA { ", " }")))
                .expect(204);
        open(query("query", "SELECT ?n { ?s <http://example.org/p> ?n } ORDER BY ?n"));
        browser.shows("Rows 1–50 of 120");
        browser.click("Next");
        browser.click("Next");
        browser.shows("Rows 101–120 of 120");
        assertThat(browser.texts("tbody td")).hasSize(20).startsWith("100");
        assertThat(download("Spreadsheet", "answer.csv").lines()).hasSize(121);
        assertThat(download("JSON", "answer.json")).contains("\"value\":\"119\"");
    }

    @Test
    void comparingShowsWhatEachRegimeAdds() throws IOException {
        load();
        open(query(
                "compare",
                "PREFIX : <" + ORCHARD
                        + ">\nSELECT ?thing ?type {\n  VALUES ?thing { :honeybee :visits }\n  ?thing a ?type\n}"));
        browser.shows("simple gives 1 row", "rdf adds 1 row", "rdfs adds 3 rows");
        assertThat(browser.texts(".card b")).containsExactly("1 row", "2 rows", "5 rows");
        assertThat(browser.texts("section section:nth-of-type(2) td")).containsExactly(":visits", "rdf:Property");
        browser.resize(1200, 900);
        browser.photograph("compare");
    }

    @Test
    void aResourceTellsAssertedFromInferredAndSaysWhy() throws IOException {
        load();
        open(resource(ORCHARD + "neem"));
        browser.shows("What points to it", "as :Plant", ":height");
        assertThat(browser.texts(".values li")).contains(":Tree", ":Plant inferred Why?");
        assertThat(browser.all("svg.wide a"))
                .extracting(node -> node.findElement(By.tagName("text")).getText())
                .containsExactlyInAnyOrder(":honeybee", ":Tree", ":Plant", ":neem");
        browser.photograph("resource");
        browser.find("svg a").click();
        browser.shows(ORCHARD + "honeybee");
        open(resource(ORCHARD + "hoverfly"));
        browser.find("li:has(a[title$='#Pollinator']) .why").click();
        browser.shows("rdfs2", ":pollinates has the domain :Pollinator", "in the unnamed graph");
        browser.photograph("proof");
    }

    @Test
    void aBlankNodeHasAPageAndProofsToo() {
        server.update("INSERT DATA { :a :p [ :q 1 ] . :q rdfs:domain :C }").expect(204);
        open(resource(Turtle.BASE + "a"));
        browser.find(".values a[title^='_:']").click();
        browser.find("li:has(a[title$='/C']) .why").click();
        browser.shows("rdfs2");
    }

    @Test
    void theHierarchiesCountInstancesAndLoseNoClassToACycleOrABlankNode() throws IOException {
        load();
        open("classes");
        browser.shows(":FruitTree");
        assertThat(browser.texts(".tree .member"))
                .containsExactly(":Animal 1 3", ":Pollinator 1 2", ":Plant 0 3", ":Tree 1 3", ":FruitTree 2 2");
        browser.photograph("classes");
        browser.click("From RDF, RDFS, OWL and XML Schema");
        browser.shows("rdfs:Class");
        browser.click("Properties");
        browser.shows(":pollinates");
        assertThat(browser.texts(".tree .member")).containsExactly(":visits 1 4", ":pollinates 3 3", ":height 2 2");
        browser.find("main [type=search]").sendKeys("POLL");
        browser.await("filter", () -> browser.texts(".tree .member").equals(List.of(":pollinates 3 3")));
        server.update(
                        "INSERT DATA { <urn:a> sc <urn:b> . <urn:b> sc <urn:a> . <urn:c> sc [ sc <urn:a> ] . <urn:d> sc rdfs:Class }")
                .expect(204);
        browser.click("Classes");
        browser.shows("urn:a", "urn:b", "urn:c", "urn:d", "cycle");
    }

    @Test
    void findingsComeWithTheirTriples() throws IOException {
        load(Path.of("../examples"), Path.of("../docs/examples/mistakes.ttl"));
        server.update("INSERT DATA { <" + ORCHARD + "neem> <" + ORCHARD + "height> 'tall' }")
                .expect(204);
        open("findings");
        browser.shows("Under owl-rl and rdfs, the data is inconsistent.", ":neem :height \"tall\"", "Likely mistakes");
        browser.photograph("findings");
    }

    @Test
    void theSearchBoxFindsTextOrOpensAnIri() throws IOException {
        load();
        open("classes");
        browser.find("#words").sendKeys("Mangui/", Keys.ENTER);
        browser.shows("1 resource", "manguier");
        open("search?words=" + Served.encode("\"unclosed (:"));
        browser.shows("0 resources");
        open("search?syntax=lucene&words=" + Served.encode("mang* OR trees"));
        browser.shows("3 resources");
        assertThat(browser.texts("mark")).containsExactlyInAnyOrder("mango", "manguier", "tree", "tree");
        browser.photograph("search");
        open("search?syntax=lucene&words=" + Served.encode("\"unclosed"));
        browser.shows("is malformed");
        open("search?syntax=lucene&words=" + Served.encode("\\\\users \"} #\""));
        browser.shows("0 resources");
        browser.find("#words").sendKeys(":lime", Keys.ENTER);
        browser.shows(ORCHARD + "lime");
    }

    @Test
    void dataStaysText() throws IOException {
        String markup = "<img src=x onerror=alert(1)><B>bold</B>";
        server.update("INSERT DATA { <javascript:alert(1)> a <javascript:alert(2)> ; rdfs:label '" + markup
                        + "' ; :p '=1+1', '@SUM(A1)', '-2+3', -4 . <javascript:alert(2)> rdfs:label '" + markup
                        + "' . :p rdfs:range xsd:date . rdfs:label rdfs:range xsd:date }")
                .expect(204);
        String values = query("query", "SELECT ?s ?o { ?s <http://example.org/p>|rdfs:label ?o }");
        for (String view :
                List.of(resource("javascript:alert(1)"), "classes", "findings", "search?words=bold", values)) {
            open(view);
            browser.shows(markup);
            assertThat(browser.all("main img, main [onerror], a:not([href^='#/'])"))
                    .as(view)
                    .isEmpty();
        }
        assertThat(download("Spreadsheet", "answer.csv"))
                .startsWith("\uFEFF")
                .contains("\"'=1+1\"", "\"'@SUM(A1)\"", "\"'-2+3\"", "\"-4\"");
        assertThat(server.query("SELECT ?o { ?s :p ?o }").expect(200)).contains("\n=1+1\r");
        assertThat(server.send("GET", "/", null).header("Content-Security-Policy"))
                .contains("default-src 'none'", "script-src 'self'")
                .doesNotContain("unsafe");
    }

    @Test
    void aTokenIsAskedForWhenTheServerWantsOne() throws IOException {
        server.close();
        server = new Served(folder, Served.access(false, "reader", "writer"), Served.LIMITS);
        load();
        server.send("GET", "/workbench/overview", null).expect(401);
        open("load");
        browser.find("dialog input").sendKeys("wrong", Keys.ENTER);
        browser.await("second request", () -> browser.text().contains("was not accepted"));
        browser.photograph("token");
        browser.find("dialog input").sendKeys("reader", Keys.ENTER);
        browser.find("[type=file]")
                .sendKeys(Files.writeString(folder.resolve("one.ttl"), "<urn:s> <urn:p> 1 .")
                        .toString());
        browser.find("form.upload button").click();
        browser.find("dialog input").sendKeys("writer", Keys.ENTER);
        browser.shows("1 triple added");
        assertThat(server.query("ASK { GRAPH ?g { <urn:s> ?p 1 } }", "Authorization", "Bearer reader")
                        .expect(200))
                .startsWith("false");
    }

    @Test
    void theKeyboardAloneLeadsFromAQueryToAProof() {
        load();
        open("query");
        browser.shows(":height");
        browser.tabTo("SPARQL query");
        browser.press(Keys.chord(Keys.CONTROL, "a"), "SELECT * { ?x a :Pollinator } ");
        browser.tabTo("Run");
        browser.press(Keys.ENTER);
        browser.shows("2 rows");
        browser.tabTo(":hoverfly");
        browser.press(Keys.ENTER);
        browser.shows("What is said of it");
        browser.tabTo("Why?");
        browser.press(Keys.ENTER);
        browser.shows("Why this holds");
        browser.press(Keys.ESCAPE);
        browser.await("closing", () -> browser.all("dialog").isEmpty());
    }
}
