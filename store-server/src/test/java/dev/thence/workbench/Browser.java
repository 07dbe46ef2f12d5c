package dev.thence.workbench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.PublicData;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** Headless Chromium, found on the PATH. It can resolve no name, so it reaches only the tests' own servers. */
final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(40);

    final ChromeDriver driver;

    Browser(Path downloads) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setExperimentalOption(
                "prefs",
                Map.of(
                        "download.default_directory",
                        downloads.toString(),
                        "profile.default_content_setting_values.automatic_downloads",
                        1));
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    private static File onPath(String... names) {
        Optional<File> found = Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
        if (found.isEmpty()) {
            PublicData.skip("the workbench's tests need " + names[0] + " on the PATH");
        }
        return found.orElseThrow();
    }

    void resize(int width, int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    /** Loads a page afresh, even if only its fragment differs from the last. */
    void open(String url) {
        driver.get("about:blank");
        driver.get(url);
    }

    void await(String what, BooleanSupplier condition) {
        for (long start = System.nanoTime();
                !holds(condition);
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(25))) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new AssertionError("no " + what + " on the page:\n" + text() + "\n" + complaints());
            }
        }
    }

    private static boolean holds(BooleanSupplier condition) {
        try {
            return condition.getAsBoolean();
        } catch (StaleElementReferenceException redrawn) {
            return false;
        }
    }

    String text() {
        return (String) driver.executeScript("return document.body.innerText");
    }

    /** Waits until nothing is being fetched, and the page shows all these texts. */
    void shows(String... texts) {
        await(
                List.of(texts).toString(),
                () -> all(".waiting").isEmpty() && Stream.of(texts).allMatch(text()::contains));
    }

    List<WebElement> all(String selector) {
        return driver.findElements(By.cssSelector(selector));
    }

    List<String> texts(String selector) {
        return all(selector).stream()
                .map(element -> element.getText().replaceAll("\\s+", " "))
                .toList();
    }

    WebElement find(String selector) {
        await(selector, () -> !all(selector).isEmpty());
        return all(selector).get(0);
    }

    /** Clicks the link, button or label with exactly this text. */
    void click(String text) {
        named(text).click();
    }

    /** The two clicks are as far apart as a person's, which is longer than a small write takes. */
    void doubleClick(WebElement target) {
        Rectangle box = target.getRect();
        for (int clicks = 1; clicks <= 2; clicks++) {
            for (String type : List.of("mousePressed", "mouseReleased")) {
                driver.executeCdpCommand(
                        "Input.dispatchMouseEvent",
                        Map.of(
                                "type",
                                type,
                                "button",
                                "left",
                                "clickCount",
                                clicks,
                                "x",
                                box.x + box.width / 2,
                                "y",
                                box.y + box.height / 2));
            }
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(300));
        }
    }

    /** The first such control, which is in the open dialog if there is one. */
    WebElement named(String text) {
        By named = By.xpath("//*[self::a or self::button or self::label or self::summary][normalize-space()='" + text
                + "'][ancestor::dialog or not(//dialog)]");
        await(text, () -> !driver.findElements(named).isEmpty());
        return driver.findElement(named);
    }

    /** Waits until the elements have these texts. */
    void has(String selector, String... texts) {
        await(selector + " with " + List.of(texts), () -> texts(selector).equals(List.of(texts)));
    }

    /** Sends keys to whatever has the focus. */
    void press(CharSequence... keys) {
        driver.switchTo().activeElement().sendKeys(keys);
    }

    /** Presses Tab until something with this text or label has the focus. */
    void tabTo(String name) {
        for (int presses = 0;
                !driver.switchTo().activeElement().getAccessibleName().strip().equals(name);
                presses++) {
            assertThat(presses).as("presses of Tab on the way to " + name).isLessThan(100);
            new Actions(driver).sendKeys(Keys.TAB).perform();
        }
    }

    /** Errors in scripts and breaches of the content security policy, since the last call. */
    List<String> complaints() {
        return driver.manage().logs().get("browser").getAll().stream()
                .filter(entry -> entry.getLevel() == java.util.logging.Level.SEVERE)
                .map(entry -> entry.getMessage())
                .filter(
                        message -> !message.matches(
                                ".*(responded with a status of (40[0139]|412|503)|net::ERR_(EMPTY_RESPONSE|CONNECTION_|INCOMPLETE_)).*"))
                .toList();
    }

    /** Leaves a picture in {@code target/screenshots}, for people to look at. */
    void photograph(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
