package dev.thence.workbench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.http.Served;
import dev.thence.sail.ThenceConnection;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The workbench says only what is so. */
class TruthTest extends InBrowser {
    private static final String RULE = "RULE { ?x a <urn:B> } WHERE { ?x a <urn:A> }";

    @Test
    void aClashByOwlIsFoundOnADefaultStoreAndEachVerdictNamesItsRegime() throws IOException {
        turtle(":Cat owl:disjointWith :Dog . :tom a :Cat .");
        open("findings");
        browser.shows("Under owl-rl and rdfs, the data is consistent");
        server.update("INSERT DATA { :tom a :Dog }").expect(204);
        browser.click("Findings");
        browser.shows(
                "Under owl-rl, the data is inconsistent.", ":Cat has no member in common with :Dog", ":tom is a :Dog");
        assertThat(browser.text()).doesNotContain("is consistent");
    }

    @Test
    void aCancelledUpdateEndsInWhatTheServerDid() throws IOException {
        try (Wire wire = new Wire(server)) {
            browser.open(wire.url("/#/query"));
            try (ThenceConnection holder = holdWrites()) {
                run("INSERT DATA { <urn:early> <urn:p> 1 }");
                awaitRequest("urn:early");
                browser.click("Cancel");
                browser.shows("Cancelled. Nothing was changed.");
                holder.rollback();
            }
            assertThat(commits()).isZero();

            wire.withholdReplyTo("INSERT");
            run("INSERT DATA { <urn:late> <urn:p> 1 }");
            browser.await("commit", () -> commits() == 1);
            browser.click("Cancel");
            browser.shows("It was too late to cancel. 1 triple added, 0 removed, in commit 1.");
        }
    }

    @Test
    void rulesThatWereTakenAreInForceThoughTheConnectionWasLost() throws IOException {
        try (Wire wire = new Wire(server)) {
            browser.open(wire.url("/#/rules"));
            wire.cutAtReplyTo("PUT /rules", true);
            retype(RULE);
            browser.click("Apply");
            browser.await(
                    "word of the loss",
                    () -> browser.text().contains("The server cannot be reached. It will be asked"));
            wire.leadTo(server);
            browser.shows("Rules: The store has taken them.", "The rules are in force.");

            browser.find(".CodeMirror-line").click();
            browser.press(" # more");
            browser.shows("These changes have not been applied.");
            assertThat(browser.text()).doesNotContain("in force");
        }
    }

    @Test
    void aServerThatHasRestartedIsNotGuessedAt() throws IOException {
        try (Wire wire = new Wire(server)) {
            browser.open(wire.url("/#/query"));
            wire.cutAtReplyTo("INSERT", true);
            run("INSERT DATA { <urn:s> <urn:p> 1 }");
            browser.await("word of the loss", () -> browser.text().contains("It will be asked"));
            server.close();
            server = Served.at(server.folder, Served.access(false, null, null), Served.LIMITS);
            wire.leadTo(server);
            browser.shows("The server has restarted", "was at commit 0 and is now at 1");
        }
    }

    @Test
    void aLoadGivesItsOwnCountsAndItsWarningsWhole() throws IOException {
        load();
        open("load");
        browser.find("[type=file]")
                .sendKeys(file("größe.nt", "<urn:s> <urn:p> <relative> .\n").toString());
        server.update("DROP ALL").expect(204);
        browser.find("form.upload button").click();
        browser.shows("1 triple added, 0 removed, in commit 3.", "größe.nt, line 1");
    }

    @Test
    void theFiguresFollowAnUpdateAndOneThatChangesNothingSaysWhy() {
        open("query");
        browser.shows("This store is empty.");
        run("INSERT DATA { <urn:a> a <urn:A> . <urn:A> rdfs:subClassOf <urn:B> }");
        browser.shows("2 triples added", "2 asserted triples");
        assertThat(browser.text()).doesNotContain("is empty");
        run("DELETE DATA { <urn:a> a <urn:B> }");
        browser.click("Run the update");
        browser.shows("0 triples added, 0 removed", "An inferred triple goes only with");
    }

    @Test
    void aPlanTellsTheTimeThatPassedFromTheSumOverCores() {
        load();
        open(query("query", "SELECT * { ?s ?p ?o }"));
        browser.shows("rows under rdfs");
        long start = System.nanoTime();
        browser.click("Plan");
        browser.shows("The plan under rdfs took", "summed over all the cores");
        assertThat(Long.parseLong(browser.find(".plan .summary")
                        .getText()
                        .replaceAll(".* took ([\\d,]+) ms.*", "$1")
                        .replace(",", "")))
                .isLessThanOrEqualTo(Duration.ofNanos(System.nanoTime() - start).toMillis());
    }

    @Test
    void aSharedLinkGoesWhenWhatIsShownChanges() {
        load();
        open(query("query", "ASK {}"));
        for (String change : List.of("simple", "New tab")) {
            browser.click("Share link");
            assertThat(browser.find(".shared input").getDomProperty("value"))
                    .contains("q=ASK")
                    .doesNotContain("tab=");
            browser.click(change);
            browser.shows("Share link");
            browser.has(".shared input");
            assertThat(browser.text()).doesNotContain("Copied.");
        }
        assertThat(browser.driver.getCurrentUrl()).contains("regime=simple").doesNotContain("ASK");
    }

    @Test
    void aColumnSortsAsOrderByDoes() {
        String values = "SELECT ?v { VALUES ?v { 'INF'^^xsd:double 10 9.5 '-INF'^^xsd:double <urn:b> 'a\\\\' true"
                + " '2020-01-01T10:00:00.5Z'^^xsd:dateTime '2020-01-01T10:00:00Z'^^xsd:dateTime '2020-01-01T12:00:00+05:30'^^xsd:dateTime } }";
        open(query("query", values + " ORDER BY ?v"));
        browser.shows("10 rows");
        String[] ordered = browser.texts("tbody td").toArray(String[]::new);
        open(query("query", values));
        browser.shows("10 rows");
        assertThat(browser.texts("tbody td")).isNotEqualTo(List.of(ordered));
        browser.click("v");
        browser.has("tbody td", ordered);
    }

    @Test
    void comparingAnAskOrACountShowsTheValues() {
        load();
        open(query("compare", "ASK { :mango a :Plant }"));
        browser.has(".card b", "false", "false", "true");
        open(query("compare", "SELECT (COUNT(*) AS ?n) { ?x a :Animal }"));
        browser.has(".card b", "1", "1", "3");
    }

    @Test
    void aTableThatIsFilteredAndSortedOffersWhatIsShown() throws IOException {
        open(query("query", "SELECT ?n { VALUES ?n { 21 3 12 4 5 2 } }"));
        browser.click("n");
        browser.shows();
        browser.find(".pager input").sendKeys("2");
        browser.click("Spreadsheet");
        assertThat(download("The 3 rows shown, as a spreadsheet", "answer.csv")
                        .lines()
                        .skip(1))
                .containsExactly("\"2\"", "\"12\"", "\"21\"");
        browser.click("Spreadsheet");
        assertThat(download("All rows, in the query’s order", "answer.csv").lines())
                .hasSize(7);
    }

    @Test
    void aQueryWithAKeywordInANameIsNoUpdate() {
        load();
        open("query");
        run("SELECT ?drop { ?drop :is.copy ?delete }");
        browser.shows("0 rows under rdfs");
    }
}
