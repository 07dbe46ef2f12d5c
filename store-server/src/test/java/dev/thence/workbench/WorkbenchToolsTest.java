package dev.thence.workbench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Run;
import dev.thence.Turtle;
import dev.thence.http.Served;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

/** The workbench as a daily tool: what it keeps, its tables and plans, and the pages that change a store. */
class WorkbenchToolsTest extends InBrowser {
    /** Gives each word of a heading that lies on two lines. */
    private static final String BROKEN_WORDS = """
            return [...document.querySelectorAll('h1, h2, th, .heading span')].flatMap((heading) => [...heading.childNodes])
                .filter((node) => node.nodeType === Node.TEXT_NODE).flatMap((node) => [...node.data.matchAll(/\\w+/g)].filter((word) => {
                  const range = new Range();
                  range.setStart(node, word.index);
                  range.setEnd(node, word.index + word[0].length);
                  return range.getClientRects().length > 1;
                }).map((word) => word[0]));""";

    private static final String RULE =
            "PREFIX : <" + ORCHARD + ">\nRULE { ?y :feeds ?x } WHERE { ?x :visits ?y . NOT { ?x :eats ?z } }";

    @Test
    void aQueryIsSharedInTheStore() throws IOException {
        load();
        open("query");
        retype("ASK { :mango a :Plant }");
        browser.click("Save");
        browser.find("dialog input").sendKeys("mango plant");
        browser.click("Share in the store");
        browser.shows("It is saved in the store as mango-plant.");
        assertThat(server.send("GET", "/queries/mango-plant", null).expect(200)).contains("true");
        browser.click("New tab");
        browser.click("Saved");
        browser.shows("In the store");
        browser.photograph("named-queries");
        browser.click("Open");
        browser.shows("ASK { :mango a :Plant }");
    }

    @Test
    void tabsHistoryAndSavedQueriesOutliveThePage() throws IOException {
        load();
        open("query");
        retype("ASK { :mango a :Plant }");
        browser.click("Run");
        browser.shows("true");
        browser.click("Save");
        browser.find("dialog input").sendKeys("<b>mango</b>", Keys.ENTER);
        browser.click("New tab");
        retype("SELECT ?unfinished");
        open("query");
        browser.shows("SELECT ?unfinished");
        assertThat(browser.texts(".tab > :first-child")).containsExactly("<b>mango</b>", "Query");
        browser.find("[aria-label='Close <b>mango</b>']").click();
        browser.click("History");
        browser.shows("ASK { :mango a :Plant }");
        browser.photograph("history");
        browser.click("Close");
        browser.click("Saved");
        browser.click("Open");
        browser.click("Run");
        browser.shows("true");
        open(query("query", "ASK { :from :a :link }"));
        browser.shows("false");
        assertThat(browser.texts(".tab > :first-child")).containsExactly("Query", "<b>mango</b>", "Query 2");
    }

    @Test
    void aTableSortsFiltersAndShowsDatatypesAndLabels() throws IOException {
        server.update("INSERT DATA { :a :p 10, 9, 9.5, '5', 'x'@en, :b . :b rdfs:label 'Bee' }")
                .expect(204);
        browser.resize(1900, 900);
        open(query("query", "SELECT ?o { ?s <http://example.org/p> ?o }"));
        browser.shows("6 rows", "Bee");
        assertThat(browser.find("table").getRect().width).isGreaterThan(1700);
        assertThat(browser.texts("td [data-type='xsd:integer']")).containsExactlyInAnyOrder("9", "10");
        assertThat(browser.texts("td q")).containsExactlyInAnyOrder("5", "x");
        browser.click("o");
        browser.shows();
        assertThat(browser.texts("tbody td")).startsWith("http://example.org/b Bee", "9", "9.5", "10", "5");
        browser.photograph("table");
        browser.click("o");
        browser.shows();
        assertThat(browser.texts("tbody td")).endsWith("10", "9.5", "9", "http://example.org/b Bee");
        browser.find(".pager input").sendKeys("5");
        assertThat(browser.texts("tbody td")).containsExactly("5", "9.5");
    }

    @Test
    void aPlanIsATreeAndARunningQueryCanBeCancelled() throws IOException {
        load();
        open(query("query", "SELECT * { { ?x :visits ?y } UNION { ?x :height ?y } }"));
        browser.shows("6 rows");
        browser.click("Plan");
        browser.shows("The plan under rdfs");
        assertThat(browser.texts(".plan .below .below .term"))
                .containsExactly("Seek ?x :visits ?y", "Seek ?x :height ?y");
        browser.photograph("plan");
        open(
                query(
                        "query",
                        "SELECT (SUM(STRLEN(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m)))) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?x ?o }"));
        browser.await(
                "request", () -> server.send("GET", "/$/queries", null).body().contains("STRLEN"));
        browser.click("Cancel");
        browser.shows("Cancelled.");
        browser.await(
                "end of the work",
                () -> !server.send("GET", "/$/queries", null).body().contains("STRLEN"));
    }

    @Test
    void graphsAndPrefixesHavePagesOfTheirOwn() throws IOException {
        server.update("INSERT DATA { :a :p 1 GRAPH <urn:my:small> { :a :p 1 } GRAPH <urn:my:large> { :a :p 1, 2 } }")
                .expect(204);
        open("prefixes");
        browser.find("form.entry input").sendKeys("my", Keys.TAB, "not an IRI", Keys.ENTER);
        browser.shows("is not an absolute IRI");
        browser.find("form.entry .grow input").sendKeys(Keys.chord(Keys.CONTROL, "a"), "urn:my:", Keys.ENTER);
        browser.shows("my:", "Remove");
        browser.photograph("prefixes");
        browser.click("Graphs");
        browser.shows("2 named graphs");
        assertThat(browser.texts(".member:not(.heading)"))
                .containsExactly("The unnamed graph 1", "my:large 2", "my:small 1");
        browser.photograph("graphs");
        browser.click("my:large");
        browser.click("2 triples");
        browser.shows("2 rows under simple");
        browser.click("Prefixes");
        browser.click("Remove");
        browser.await(
                "removal", () -> server.send("GET", "/prefixes", null).body().equals("[]"));
    }

    @Test
    void rulesAreEditedWithErrorsInPlaceAndThenComparedAndExplained() throws IOException {
        load();
        Run.thence("maintain", server.folder, "owl-rl").ok();
        server.update("INSERT DATA { :guest <" + OWL.INVERSEOF + "> <" + ORCHARD + "visits> }")
                .expect(204);
        open("rules");
        browser.shows("An example");
        retype(RULE.replace("WHERE", "WHEN"));
        browser.click("Apply");
        browser.shows("Rules: Nothing was changed.");
        assertThat(browser.texts(".CodeMirror-code > div:nth-child(2) .fault"))
                .singleElement()
                .asString()
                .contains("line 2");
        browser.photograph("rules");
        retype(RULE);
        browser.click("Apply");
        browser.shows("The rules are in force");
        open(query("compare", "SELECT * { :mango ?p :hoverfly }"));
        browser.shows("rdfs adds nothing", "owl-rl adds 1 row", "rules adds 1 row");
        open(resource(ORCHARD + "mango") + "&regime=rules");
        browser.find("tr:has(th a[title$='#feeds']) .why").click();
        browser.shows("Nothing matches this", "anything");
        browser.click("Close");
        browser.find("tr:has(th a[title$='/guest']) .why").click();
        browser.shows("prp-inv2");
    }

    @Test
    void shapesAreEditedAndTheirResultsShownByShapeAndOnAResource() throws IOException {
        server.update("INSERT DATA { :Pupil sc :Person . :ann a :Pupil . :bo a :Person ; :name '<b>Bo</b>', 'B' }")
                .expect(204);
        String shapes = "PREFIX sh: <" + SHACL.NAMESPACE
                + "> PREFIX : <http://example.org/> :Named sh:targetSubjectsOf :knows ; sh:targetClass :Person ;"
                + " sh:property :name . :name sh:path :name ; sh:minCount 1 ; sh:maxLength 3 ; sh:minlength 1 .";
        open("shapes");
        browser.shows("The store has no shapes");
        retype(shapes.replace("minCount 1", "minCount 1.5"));
        browser.click("Apply");
        browser.shows("Shapes: Nothing was changed.", "sh:minCount takes a whole number");
        retype(shapes);
        browser.find("select option:nth-child(3)").click();
        browser.find("input[type=checkbox]").click();
        browser.click("Apply");
        browser.shows(
                "The shapes are in force",
                "SHACL has sh:minLength",
                "2 violations",
                "Must have at least 1 value",
                "<b>Bo</b>");
        browser.photograph("shapes");
        server.update("INSERT DATA { :cy a :Person }").expect(409);

        server.update("INSERT DATA { :likes sp :knows . :di :name 'Di' ; :likes :ann . :alias sp :name }")
                .expect(204);
        server.send("PUT", "/shapes?regime=rdfs", shapes, "Content-Type", "text/turtle")
                .expect(204);
        server.update("INSERT DATA { :di :alias 'Diana' }").expect(204);
        open(resource(Turtle.BASE + "di"));
        browser.shows("What the shapes find under rdfs: 1 violation", "Must have at most 3 characters");
        browser.photograph("resource-results");
        browser.find(".finding .why").click();
        browser.shows("rdfs7");
    }

    @Test
    void storesAreCreatedSwitchedAndDeleted() throws IOException {
        server.close();
        Path root = folder.resolve("many");
        Run.thence("load", root.resolve("orchard"), "../examples").ok();
        server = Served.many(root, Served.access(false, null, null));
        open("");
        browser.shows("Stores", "orchard");
        browser.photograph("stores");
        browser.find("form.entry input").sendKeys("fresh", Keys.ENTER);
        browser.shows("This store is empty.");
        browser.resize(1280, 800);
        assertThat(browser.all("nav a").stream().map(link -> link.getRect().y).distinct())
                .hasSize(1);
        browser.find("#stores").sendKeys(Keys.ARROW_DOWN);
        assertThat(browser.driver.getCurrentUrl()).contains("/fresh/");
        browser.press(Keys.ENTER);
        browser.click("orchard");
        browser.shows("35 asserted triples");
        browser.find("#stores").click();
        browser.click("Delete");
        browser.click("Delete it");
        browser.await("deletion", () -> browser.texts(".listing a").equals(List.of("orchard")));
        assertThat(root.resolve("fresh")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lubm   | lubm/univ-bench.owl lubm/lubm10.nt.gz          | Organization | Lecturer1   | http://www.Department0.University0.edu
            lv2    | lv2                                            | Port         | mono/stereo | http://plugin.org.uk/swh-plugins/amp
            schema | schemaorg                                      | Thing        | volcan      | http://schema.org/Person
            gocam  | owl/ro-gocam/ro-merged.owl owl/ro-gocam/57c82fad00000639.ttl | occurrent | regulates | http://model.geneontology.org/57c82fad00000639/57c82fad00000649
brick  | owl/brick/Brick-1.1.ttl owl/brick/soda_brick.ttl | Point      | chill       | https://brickschema.org/schema/1.1/Brick#AHU
            """)
    void everyViewWorksOnRealDataAndFitsAPhone(String data, String files, String type, String words, String iri)
            throws IOException {
        load(Stream.of(files.split(" ")).map(PublicData::path).toArray(Path[]::new));
        Map<String, String> views = new LinkedHashMap<>();
        views.put("query", "rows under rdfs");
        Stream.of("Prefixes", "Rules", "Shapes", "Load", "Settings")
                .forEach(view -> views.put(view.toLowerCase(Locale.ROOT), view));
        views.put(query("compare", "SELECT * { <" + iri + "> ?p ?o }"), "rdfs adds");
        views.put("classes", type);
        views.put("properties", "Under rdfs");
        views.put("graphs", "The unnamed graph");
        views.put("findings", "consistent");
        views.put("search?words=" + Served.encode(words), "esource");
        views.put(resource(iri), "What is said of it");
        for (Map.Entry<String, String> view : views.entrySet()) {
            String name = data + "-" + view.getKey().replaceFirst("\\?.*", "");
            browser.resize(1400, 900);
            open(view.getKey());
            browser.shows(view.getValue());
            assertThat(browser.text()).doesNotContain("\n0 resources");
            browser.photograph(name);
            browser.resize(360, 900);
            assertThat(browser.driver.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                    .as(name)
                    .isEqualTo(true);
            assertThat(browser.driver.executeScript(BROKEN_WORDS)).as(name).isEqualTo(List.of());
            browser.photograph(name + "-phone");
        }
        assertThat(browser.find("svg.tall .centre").getRect().x).isBetween(0, 100);
    }

    @Test
    void aLongAnswerIsCutOffAndSaysSo() {
        load();
        open(query("query", "SELECT * { ?a ?b ?c . ?d ?e ?f }"));
        browser.shows("The first 20,000 rows");
    }
}
