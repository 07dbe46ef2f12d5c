package dev.thence.workbench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Turtle;
import dev.thence.http.Served;
import dev.thence.sail.ThenceConnection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A browser, and for each test a new server. */
abstract class InBrowser {
    static final String ORCHARD = "http://example.org/orchard#";

    @TempDir
    static Path folder;

    static Browser browser;
    Served server;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser(folder);
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void serve() {
        server = new Served(folder);
        browser.resize(1200, 820);
    }

    @AfterEach
    void nothingWentWrongInThePage() throws IOException {
        List<String> complaints = browser.complaints();
        browser.driver.get("about:blank");
        server.close();
        assertThat(complaints).isEmpty();
    }

    void load(Path... paths) {
        try (ThenceConnection connection = server.sail.getConnection()) {
            connection.begin();
            connection.load(paths.length == 0 ? List.of(Path.of("../examples")) : List.of(paths));
            connection.commit();
        }
    }

    void open(String view) {
        browser.open(server.url("/#/" + view));
    }

    static String query(String view, String text) {
        return view + "?q=" + Served.encode(text);
    }

    static String resource(String iri) {
        return "resource?term=" + Served.encode("<" + iri + ">");
    }

    /** Types a request into the editor of the view Query, and runs it. */
    void run(String text) {
        retype(text);
        browser.click("Run");
    }

    void find(String words) {
        browser.find("#words").sendKeys(Keys.chord(Keys.CONTROL, "a"), words, Keys.ENTER);
        browser.shows("Search: " + words);
    }

    /** Stores some Turtle, with the prefixes that the tests use. */
    void turtle(String text) throws IOException {
        load(file("data.ttl", Turtle.expand("PREFIX owl: <" + OWL.NAMESPACE + ">\n" + text)));
    }

    static Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    long commits() {
        return server.sail.store().lastCommit();
    }

    /** Makes every other writer wait until it is closed. */
    ThenceConnection holdWrites() {
        ThenceConnection connection = server.sail.getConnection();
        connection.beginExclusive();
        return connection;
    }

    /** Waits until the server is at work on SPARQL that has a text in it. */
    void awaitRequest(String text) {
        browser.await(
                "request", () -> server.send("GET", "/$/queries", null).body().contains(text));
    }

    void retype(String text) {
        browser.find(".CodeMirror-line").click();
        browser.press(Keys.chord(Keys.CONTROL, "a"));
        browser.press(text);
    }

    String download(String button, String name) throws IOException {
        Files.deleteIfExists(folder.resolve(name));
        browser.click(button);
        browser.await(name, () -> folder.resolve(name).toFile().length() > 0);
        return Files.readString(folder.resolve(name));
    }
}
