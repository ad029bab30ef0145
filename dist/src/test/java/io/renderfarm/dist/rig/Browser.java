package io.renderfarm.dist.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.testkit.OutsideTool;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. It downloads nothing and can reach only loopback. */
public final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    /** Skips the test where Chromium is absent. */
    public Browser(Path folder) {
        File chromium = new File(OutsideTool.command("chromium").get(0));
        File chromedriver = new File(OutsideTool.command("chromedriver").get(0));
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium)
                .addArguments(
                        "--headless",
                        "--window-size=1280,900",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--user-data-dir=" + folder.resolve(".chromium"));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver)
                        .build(),
                options);
    }

    public static ConditionFactory eventually() {
        return await().pollInSameThread().pollDelay(Duration.ZERO).atMost(Processes.PATIENCE);
    }

    public void open(Object url) {
        driver.get(url.toString());
    }

    /** The text of each visible element that matches, read in one step so that no redraw comes between. */
    public List<String> texts(String selector) {
        List<?> texts = (List<?>) run(
                "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.textContent)",
                selector);
        return texts.stream().map(String.class::cast).toList();
    }

    public void awaitTexts(String selector, String... expected) {
        eventually()
                .untilAsserted(() -> assertThat(texts(selector)).as(selector).containsExactly(expected));
    }

    public WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    public Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    /** Pretends to be a screen of so many CSS pixels across, each of so many real ones. */
    public void screen(int width, int density) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 740, "deviceScaleFactor", density, "mobile", false));
    }

    /** How many pixels of the page would lie beyond a phone's screen. */
    public long overflowOnAPhone() {
        screen(360, 1);
        run("dispatchEvent(new Event('resize'))");
        Object overflow = run("return Math.max(...[...document.querySelectorAll('html, .panel, .panel > div')]"
                + ".map(e => e.scrollWidth - e.clientWidth))");
        driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        return (Long) overflow;
    }

    /** Script errors, failed requests and breaches of the page's policy since the last call. */
    public List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
