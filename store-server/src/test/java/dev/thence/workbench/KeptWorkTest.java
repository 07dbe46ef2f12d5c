package dev.thence.workbench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.http.Served;
import dev.thence.http.exchange.Limits;
import dev.thence.sail.ThenceConnection;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;

/** The workbench loses no work, and does none twice. */
class KeptWorkTest extends InBrowser {
    private static final String RUNAWAY = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o }";
    private static final String TABS = ".tab > :first-child";

    @Test
    void twoWindowsKeepEachOthersTabs() {
        load();
        open("query");
        retype("ASK { :first :window ?x }");
        String first = browser.driver.getWindowHandle();
        String second = browser.driver.switchTo().newWindow(WindowType.WINDOW).getWindowHandle();
        open("query");
        browser.click("New tab");
        browser.press("ASK { :second :window ?x }");
        browser.driver.switchTo().window(first);
        browser.has(TABS, "Query", "Query 2");
        browser.find(TABS).click();
        browser.shows(":first :window");
        browser.driver.switchTo().window(second).close();
        browser.driver.switchTo().window(first);
        open("query");
        browser.click("Query 2");
        browser.shows(":second :window");
    }

    @Test
    void anEditAfterARunIsInTheSameTabAfterAReloadAndAfterBack() {
        load();
        open("query");
        run("ASK { :mango a :Plant }");
        browser.shows("true");
        retype("ASK { :edited a :Plant }");
        browser.driver.navigate().refresh();
        browser.shows(":edited");
        browser.click("Classes");
        browser.shows(":FruitTree");
        browser.driver.navigate().back();
        browser.shows(":edited");
        browser.has(TABS, "Query");
        assertThat(browser.driver.getCurrentUrl()).contains("edited");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
rules  | RULE { <urn:theirs> a <urn:B> } WHERE {}                        | RULE { <urn:mine> a <urn:B> } WHERE {}
shapes | <urn:theirs> <http://www.w3.org/ns/shacl#targetNode> <urn:a> .  | <urn:mine> <http://www.w3.org/ns/shacl#targetNode> <urn:a> .
""")
    void theSecondToApplyIsToldAndSeesTheDifference(String name, String theirs, String mine) throws IOException {
        open(name);
        retype(mine);
        server.send("PUT", "/" + name, theirs).expect(204);
        open(name);
        browser.shows("urn:mine", "have not been applied");
        browser.click("Apply");
        browser.shows("Someone else has changed the " + name);
        browser.has(".difference ins", "+ " + theirs);
        browser.photograph("conflict");
        assertThat(server.send("GET", "/" + name, null).expect(200)).isEqualTo(theirs);
        browser.click("Replace theirs with mine");
        browser.shows("The " + name + " are in force.");
        assertThat(server.send("GET", "/" + name, null).expect(200)).isEqualTo(mine);
    }

    @Test
    void aDoubleClickWritesOnce() throws IOException {
        load();
        open("query");
        retype("INSERT DATA { [] a <urn:Thing> }");
        browser.doubleClick(browser.named("Run"));
        browser.shows("1 triple added");
        open("load");
        browser.find("[type=file]")
                .sendKeys(file("blank.ttl", "[] a <urn:Thing> .").toString());
        browser.doubleClick(browser.find("form.upload button"));
        browser.shows("Load of blank.ttl: 1 triple added");
        assertThat(commits()).isEqualTo(3);
    }

    @Test
    void anUpdateIsAppliedOnceThoughTheBrowserSendsItAgain() throws IOException {
        try (Wire wire = new Wire(server)) {
            browser.open(wire.url("/#/query"));
            wire.cutAtReplyTo("INSERT", false);
            run("INSERT DATA { [] a <urn:Thing> }");
            browser.shows("1 triple added, 0 removed, in commit 1.");
        }
        String[] key = {"Thence-Receipt", "0".repeat(32)};
        server.update("INSERT DATA { [] a :Thing }", key).expect(204);
        server.update("INSERT DATA { [] a :Thing }", key).expect(409);
        assertThat(server.send("GET", "/workbench/receipt?key=" + "1".repeat(32), null)
                        .expect(200))
                .contains("absent");
        server.update("INSERT DATA { [] a :Thing }", "Thence-Receipt", "1".repeat(32))
                .expect(409);
        assertThat(commits()).isEqualTo(2);
    }

    @Test
    void noPrefixIsLostUnasked() throws IOException {
        turtle(":a :b :c .");
        open("prefixes");
        browser.shows("owl:");
        String before = server.send("GET", "/prefixes", null).body();
        browser.find("form.entry .grow input").sendKeys("<urn:other:>", Keys.ENTER);
        browser.shows("Give the prefix a name.");
        browser.find("form.entry input").sendKeys(":", Keys.ENTER);
        browser.shows("It stands for http://example.org/ now.");
        browser.click("Close");
        browser.shows();
        browser.doubleClick(browser.named("Remove"));
        browser.shows("The prefix : is removed.", "owl:");
        assertThat(commits()).isEqualTo(2);
        browser.click("Undo");
        browser.await(
                "undoing", () -> server.send("GET", "/prefixes", null).body().equals(before));
    }

    @Test
    void removingASavedQueryAndClosingALongTabCanBeUndone() {
        open(query("query", "ASK {} #" + "long ".repeat(12_000)));
        browser.click("Save");
        browser.find("dialog input").sendKeys("Long", Keys.ENTER);
        browser.click("Saved");
        browser.click("Remove");
        browser.click("Undo");
        browser.click("Close");
        browser.click("Saved");
        browser.has("dialog li b", "Long");
        browser.click("Close");
        browser.click("New tab");
        browser.find("[aria-label='Close Long']").click();
        browser.click("Undo");
        browser.has(TABS, "Long", "Query");
        browser.shows("long long");
    }

    @Test
    void aChangeGoesOnWhileTheUserLooksElsewhereOrReloads() throws IOException {
        load();
        open("query");
        try (ThenceConnection holder = holdWrites()) {
            run("INSERT DATA { <urn:patient> <urn:p> 1 }");
            awaitRequest("urn:patient");
            browser.click("New tab");
            browser.driver.navigate().refresh();
            browser.click("Load");
            browser.find("[type=file]")
                    .sendKeys(file("bad.ttl", "<urn:s> oops .").toString());
            browser.find("form.upload button").click();
            browser.click("Classes");
            holder.rollback();
        }
        browser.shows(":FruitTree", "Update: 1 triple added", "Load of bad.ttl: Nothing was changed.", "line 1");
    }

    @Test
    void tabsBelongToTheStoreAndNotToItsAddress() throws IOException {
        load();
        try (Wire wire = new Wire(server);
                Served other = new Served(folder)) {
            browser.open(wire.url("/#/graphs"));
            browser.driver.executeScript(
                    "localStorage.setItem('thence:/:saved', '[{\"name\": \"From a release\", \"text\": \"ASK {}\"}]')");
            browser.open(wire.url("/#/query"));
            run("ASK { :of :the :orchard }");
            browser.click("Saved");
            browser.has("dialog li b", "From a release");
            browser.click("Close");

            wire.leadTo(other);
            run("INSERT DATA { :of :the :orchard }");
            browser.shows("Nothing was changed. Another store is now at this address.");
            assertThat(other.sail.store().lastCommit()).isZero();
            browser.open(wire.url("/#/query"));
            browser.click("History");
            browser.shows("Nothing yet.");
            assertThat(browser.text()).doesNotContain("orchard");

            wire.leadTo(server);
            browser.open(wire.url("/#/query"));
            browser.shows(":of :the :orchard");
        }
    }

    @Test
    void aQueryThatWasCancelledWaitsAfterAReload() {
        load();
        open(query(
                "query",
                RUNAWAY.replace("*", "(SUM(STRLEN(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m)))) AS ?sum)")));
        awaitRequest("STRLEN");
        browser.click("Cancel");
        browser.shows("Cancelled.");
        browser.driver.navigate().refresh();
        browser.shows("STRLEN");
        assertThat(browser.find(".results").getText()).isEmpty();
    }

    @Test
    void aMistypedTokenLeavesTheGoodOneWhichCanBeChangedAndForgotten() throws IOException {
        server.close();
        server = new Served(folder, Served.access(false, "reader", "writer"), Served.LIMITS);
        load();
        open("query");
        browser.find("dialog input").sendKeys("reader", Keys.ENTER);
        run("INSERT DATA { <urn:s> <urn:p> 1 }");
        browser.find("dialog input").sendKeys("wrtier", Keys.ENTER);
        browser.await("second request", () -> browser.text().contains("was not accepted"));
        browser.click("Close");
        browser.shows("Update: Nothing was changed.");
        browser.click("Settings");
        browser.click("Change the token");
        browser.find("dialog input").sendKeys("writer", Keys.ENTER);
        browser.shows("has a token");
        browser.find("select").sendKeys("simple");
        browser.click("Save");
        browser.shows("Settings: They are saved.");
        assertThat(server.sail.store().regime()).isEqualTo(Regime.SIMPLE);
        browser.click("Forget the token");
        browser.click("Classes");
        browser.await("question", () -> browser.text().contains("This needs a token"));
    }

    @Test
    void aSlowDownloadCanBeCancelledAndSaysWhyItBrokeOff() throws IOException {
        server.close();
        server = new Served(
                folder, Served.access(false, null, null), new Limits(Duration.ofSeconds(3), 1 << 20, 1 << 24, 64, 32));
        load();
        open(query("query", RUNAWAY.replace("*", "?b")));
        browser.shows("The first 20,000 rows");
        browser.click("JSON");
        browser.click("Cancel");
        browser.shows("Cancelled.");
        browser.click("JSON");
        browser.shows("The answer broke off", "3 s");
    }
}
