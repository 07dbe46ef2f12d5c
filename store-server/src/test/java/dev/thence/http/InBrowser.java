package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.sail.ThenceConnection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
