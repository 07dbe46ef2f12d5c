package dev.thence.workbench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.thence.geometry.literal.Serialization;
import dev.thence.http.Served;
import dev.thence.http.exchange.MapTiles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.JavascriptExecutor;
import org.openqa.selenium.Keys;

class MapTest extends InBrowser {
    private static final String PLACES = """
            PREFIX geo: <http://www.opengis.net/ont/geosparql#>
            :park geo:hasDefaultGeometry [ geo:asWKT 'POLYGON((178 -18, 180 -18, 180 -16, 178 -18))'^^geo:wktLiteral ] .
            :oak :at '<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(-17 -179)'^^geo:wktLiteral .
            :path :at '{"type": "LineString", "coordinates": [[177, -17], [179, -16.5], [179.5, -19]]}'^^geo:geoJSONLiteral .
            :lost :at 'POINT(<img src=x>'^^geo:wktLiteral .
            """;

    @Test
    void theGeometriesOfAnAnswerAreDrawnAndLeadToTheirRows() throws IOException {
        turtle(PLACES);
        open(query(
                "query", "SELECT ?s ?w { ?s <http://example.org/at>|(!<urn:x>/!<urn:x>) ?w FILTER(isLiteral(?w)) }"));
        browser.shows("The map leaves out 1 literal", "179°W", "17°S");
        assertThat(browser.all(".map .shapes path"))
                .extracting(path -> path.getDomAttribute("class"))
                .containsExactly("area", "line", "point");
        // The point is just across the date line, so it lies east of the rest.
        int before = browser.find(".map .point").getRect().x;
        assertThat(before)
                .isGreaterThan(browser.find(".map .area").getRect().x
                        + browser.find(".map .area").getRect().width);
        ((JavascriptExecutor) browser.driver)
                .executeScript("document.querySelector('.map .point').dispatchEvent(new Event('click'))");
        assertThat(browser.find(".map [role=status] a").getText()).contains("oak");
        browser.photograph("map");
        browser.find(".map svg").sendKeys(Keys.ARROW_RIGHT);
        assertThat(browser.find(".map .point").getRect().x).isLessThan(before);
        browser.click("Show all");
        assertThat(browser.find(".map .point").getRect().x).isEqualTo(before);
        assertThat(browser.all(".map image")).isEmpty();
    }

    @Test
    void aFeatureShowsItsGeometryAndOtherResourcesHaveNoMap() throws IOException {
        turtle(PLACES + ":ann :likes :park .");
        open(resource("http://example.org/park"));
        browser.shows("Zoom in");
        assertThat(browser.all(".map .area")).hasSize(1);
        open(resource("http://example.org/ann"));
        browser.shows("What is said of it");
        assertThat(browser.all(".map")).isEmpty();
    }

    @Test
    void tilesComeFromTheServerThatTheOperatorNames() throws IOException {
        List<String> asked = new CopyOnWriteArrayList<>();
        HttpServer tiles = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        tiles.createContext("/", exchange -> {
            asked.add(exchange.getRequestURI().getPath());
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        tiles.start();
        String origin = "http://127.0.0.1:" + tiles.getAddress().getPort();
        try (Served tiled = Served.withTiles(folder, new MapTiles(origin + "/{z}/{x}/{y}.png", "Tiles by <b>us</b>"))) {
            browser.open(tiled.url("/#/"
                    + query("query", "SELECT ('POINT(13.4 52.5)'^^<" + Serialization.WKT.datatype() + "> AS ?w) {}")));
            browser.shows("Tiles by <b>us</b>");
            browser.await("the tile of that place", () -> asked.contains("/16/35207/21498.png"));
            assertThat(tiled.send("GET", "/", "").header("Content-Security-Policy"))
                    .contains("img-src 'self' data: " + origin + ";");
            assertThat(server.send("GET", "/", "").header("Content-Security-Policy"))
                    .contains("img-src 'self' data:;");
            browser.driver.get("about:blank");
        } finally {
            tiles.stop(0);
        }
        for (String wrong :
                List.of("https://a.example/{z}/{x}", "https://a; script-src */{z}/{x}/{y}", "javascript:{z}{x}{y}")) {
            assertThatThrownBy(() -> new MapTiles(wrong, "")).hasMessageContaining("--tiles takes");
        }
    }
}
