package dev.thence.workbench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Turtle;
import dev.thence.http.Served;
import dev.thence.reason.owl.RuleSets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The workbench shows what the store knows, under names that people can read and find. */
class KnowledgeTest extends InBrowser {
    private static final String MEMBERS = ".tree .member .name a";

    private void filter(String text, String... members) {
        browser.find("main [type=search]").sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
        browser.await("filter", () -> browser.driver.getCurrentUrl().endsWith("filter=" + Served.encode(text)));
        browser.has(MEMBERS, members);
    }

    @Test
    void theRegimeIsCarriedToEveryScreenAndThePageOffersToMaintainIt() throws IOException {
        turtle(":childOf owl:inverseOf :parentOf . :ann :parentOf :bob .");
        open(query("query", "SELECT ?child { ?child :childOf :ann }"));
        browser.shows("0 rows under rdfs");
        browser.click("owl-rl");
        browser.click(":bob");
        browser.shows("What is said of it under owl-rl", "does not maintain owl-rl");
        browser.find("tr:has(th a[title$='/childOf']) .why").click();
        browser.shows("Why this holds under owl-rl", ":childOf is the inverse of :parentOf");
        browser.click("Close");
        browser.click("Properties");
        browser.shows("Under owl-rl");
        browser.click("Maintain it");
        browser.shows("The store now maintains owl-rl.");
        assertThat(browser.text()).doesNotContain("does not maintain");
    }

    @Test
    void everyDeclaredOrUsedClassAndPropertyIsListed() {
        load(PublicData.path("lubm/univ-bench.owl"));
        server.send("PUT", "/rules", "RULE { <urn:x> a <urn:Concluded> } WHERE {}")
                .expect(204);
        open("classes");
        filter("director", ":Director");
        filter("concluded", "urn:Concluded");
        open("properties");
        filter("takes course", ":takesCourse");
    }

    @Test
    void classesAreFilteredByAnyWayOfNamingThemAndBackFindsThemAsTheyWere() throws IOException {
        turtle(
                ":Zone_Air_Temperature sc :Point . :Deep sc :Zone_Air_Temperature . :Deeper sc :Deep . :a a :Deeper . :Other sc :Point .");
        open("classes");
        browser.shows(":Deep");
        browser.find("[aria-label='Below :Deep']").click();
        browser.click(":Deeper");
        browser.shows("What is said of it");
        browser.driver.navigate().back();
        browser.has(MEMBERS, ":Point", ":Zone_Air_Temperature", ":Deep", ":Deeper", ":Other");
        for (String text : List.of(
                ":Zone_Air",
                Turtle.BASE + "Zone_Air_Temperature",
                "<" + Turtle.BASE + "Zone_Air_Temperature>",
                "zone temperature")) {
            filter(text, ":Zone_Air_Temperature");
        }
        browser.find("a.number").click();
        browser.shows("1 row under rdfs");
        browser.driver.navigate().back();
        browser.has(MEMBERS, ":Zone_Air_Temperature");
    }

    @Test
    void aProofHasLabelsClassExpressionsInWordsAndASentenceForEachRule() throws IOException {
        turtle("""
                :RO_01 rdfs:label 'part of' . :GO_02 rdfs:label 'cell' . :GO_03 rdfs:label 'cell part' ;
                  owl:equivalentClass [ owl:intersectionOf ( :Structure [ owl:onProperty :RO_01 ; owl:someValuesFrom :GO_02 ] ) ] .
                :wall a :Structure ; :RO_01 :egg . :egg a :GO_02 .""");
        open(resource(Turtle.BASE + "wall") + "&regime=owl-rl");
        browser.find("li:has(a[title$='/GO_03']) .why").click();
        browser.shows(
                ":wall is a cell part",
                ":wall is a (Structure and (‘part of’ some cell))",
                ":wall part of :egg",
                "is in their intersection",
                "meets the restriction");
        assertThat(browser.find("dialog").getText())
                .doesNotContain("_:", "rdf:first", "rdf:rest", "onProperty", "RO_01");
    }

    @Test
    void aProofSaysWhoAndATripleTermShowsItsParts() throws IOException {
        turtle(
                ":Bee sc :Insect . :maya a :Bee ~ :sighting {| :source :ann ; :note 'نحلة'@ar--rtl |} . :bob :doubts <<( :maya :weighs 2 )>> .");
        open(resource(Turtle.BASE + "maya"));
        browser.find("li:has(a[title$='/Insect']) .why").click();
        browser.shows("Annotated as :sighting", ":source :ann");
        assertThat(browser.find("dialog [dir=rtl]").getText()).contains("نحلة");
        browser.click("Close");
        open(query("query", "SELECT ?o { ?s :doubts|rdf:reifies ?o }"));
        browser.shows("2 rows under rdfs", "« :maya :weighs 2 »");
        browser.find(".triple-term a[title$='/maya']").click();
        browser.shows("What is said of it");
    }

    @Test
    void eachRuleOfTheStandardsHasASentence() throws IOException {
        String sentences = Files.readString(Path.of("src/main/resources/dev/thence/workbench/sentences.js"));
        assertThat(RuleSets.withDatatypes(RuleSets.OWL_RL, Set.of(XSD.INTEGER)).stream()
                        .map(rule -> rule.name)
                        .filter(name -> name.matches("rdf\\w+|(eq|prp|cls|cax|scm|dt)-.*")))
                .hasSizeGreaterThan(60)
                .allSatisfy(name -> assertThat(sentences).containsPattern("(?m)^([\\w-]+ )*" + name + "[ :]"));
    }

    @Test
    void thingsAreFoundByTheNamesThatTheScreenShows() throws IOException {
        load();
        turtle(
                ":room_R179 a :Room . :x a :PostalAddress . :AHU_01_SAT a :Sensor . :saturn a :Planet . :Q42 rdfs:label 'Douglas' . <urn:caf%C3%A9> a :Room .");
        open("classes");
        Map<String, List<String>> found = Map.of(
                "hoverfly", List.of("hoverfly"),
                "R179", List.of("room_R179"),
                "postal address", List.of("PostalAddress"),
                "postaladd", List.of("PostalAddress"),
                "SAT", List.of("AHU_01_SAT", "saturn"),
                "cafe", List.of("urn:caf%C3%A9"),
                "dougl", List.of("Q42"));
        found.forEach((words, names) -> {
            find(words);
            assertThat(browser.all(".hits > li > .name a"))
                    .extracting(link -> link.getDomAttribute("title").replaceAll(".*[/#]", ""))
                    .isEqualTo(names);
        });
        server.update("DELETE DATA { :saturn a :Planet }").expect(204);
        find("saturn");
        browser.shows("0 resources");
        assertThat(server.query("SELECT * { ?s <%1$smatches> [ <%1$squery> 'hoverfly' ] }"
                                .formatted("http://www.openrdf.org/contrib/lucenesail#"))
                        .expect(200))
                .isEqualTo("s\r\n");
    }

    @Test
    void aTableIsFilteredByLabelsThatAreNotYetOnThePage() throws IOException {
        turtle(IntStream.range(0, 120)
                .mapToObj(n -> ":C_%03d a :T ; rdfs:label 'word%d' .".formatted(n, 1000 + n))
                .collect(Collectors.joining()));
        open(query("query", "SELECT ?c { ?c a :T } ORDER BY ?c"));
        browser.find(".pager input").sendKeys("word1110");
        browser.has("tbody td", "word1110 :C_110");
    }

    @Test
    void aGraphIsTypedAsInAQuery() throws IOException {
        load(file("z.ttl", "PREFIX z: <urn:zoo:> z:a z:b z:c ."));
        Path one = file("one.ttl", "<urn:s> <urn:p> 1 .");
        for (String typed : List.of("y:graph", "z:graph2", "<http://x.example/g>")) {
            open("load");
            browser.find("[type=file]").sendKeys(one.toString());
            browser.find("[type=text]").sendKeys(typed, Keys.ENTER);
            browser.shows(typed.startsWith("y") ? "nor a name with one of the store's prefixes" : "1 triple added");
        }
        assertThat(server.query("SELECT ?g { GRAPH ?g {} } ORDER BY ?g")
                        .expect(200)
                        .lines())
                .containsExactly("g", "http://x.example/g", "urn:zoo:graph2");
    }

    @Test
    void anyPrefixThatFitsIsUsedAndTheDrawingKeepsWhereNamesDiffer() throws IOException {
        String stem = "Supply_Air_Temperature_Sensor_";
        turtle("PREFIX GO: <http://purl.obolibrary.org/obo/GO_> :a :p GO:0005575, :v1.2 . :b :p :" + stem
                + "North_Wing_Level_Two, :" + stem + "South_Wing_Level_Two .");
        open(query("query", "SELECT ?o { :a :p ?o } ORDER BY ?o"));
        browser.has("tbody td", ":v1.2", "GO:0005575");
        open(resource(Turtle.BASE + "b"));
        browser.shows("What is said of it");
        assertThat(browser.texts("svg.wide .neighbour text"))
                .satisfiesExactlyInAnyOrder(
                        name -> assertThat(name).contains("North"),
                        name -> assertThat(name).contains("South"));
    }

    @Test
    void aScreenThatHasFailedIsTriedAgainFromItsMenuItem() throws IOException {
        load();
        try (Wire wire = new Wire(server)) {
            wire.cutAtReplyTo("workbench/classes", true);
            browser.open(wire.url("/#/classes"));
            browser.shows("The server cannot be reached.");
            wire.leadTo(server);
            browser.click("Classes");
            browser.shows(":FruitTree");
        }
    }

    @Test
    void theKeyboardAloneReachesAndWorksEveryScreen() throws IOException {
        load();
        open("query");
        Map<String, String> lastControls = new LinkedHashMap<>();
        lastControls.put("Compare", "Share link");
        lastControls.put("Classes", "Below :Animal");
        lastControls.put("Properties", ":height");
        lastControls.put("Graphs", "Graphs");
        lastControls.put("Findings", "Findings");
        lastControls.put("Prefixes", "Remove xsd:");
        lastControls.put("Rules", "Apply");
        lastControls.put("Shapes", "Apply");
        lastControls.put("Settings", "Forget the token");
        lastControls.put("Load", "Files");
        lastControls.forEach((view, control) -> {
            browser.shows();
            browser.driver.executeScript("document.getElementById('words').focus()");
            browser.tabTo(view);
            browser.press(Keys.ENTER);
            browser.await(view, () -> browser.driver.getTitle().startsWith(view));
            browser.shows();
            browser.tabTo(control);
        });
        browser.tabTo("rdfs");
        browser.press(Keys.ARROW_LEFT);
        browser.await("regime", () -> browser.driver.getCurrentUrl().endsWith("regime=rdf"));
        browser.tabTo("Query");
        browser.press(Keys.ENTER);
        browser.shows("New tab");
        browser.tabTo("New tab");
        browser.press(Keys.ENTER);
        browser.press("ASK {}", Keys.chord(Keys.CONTROL, Keys.ENTER));
        browser.shows("1 row under rdf,");
    }
}
