package io.renderfarm.dist.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.watch.report.JobReport;
import io.renderfarm.dist.rig.Browser;
import io.renderfarm.dist.rig.Processes;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

class ReportIT {
    private static final String MARKUP = "<img src=x onerror=alert(1)> #1 100%";

    @TempDir
    static Path profile;

    private static Browser browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser(profile);
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    /** Red, with a blue left edge. */
    private static Path picture(Path file) throws IOException {
        BufferedImage image = new BufferedImage(800, 400, BufferedImage.TYPE_INT_RGB);
        for (int i = 0; i < 800 * 400; i++) {
            // The faint gradient gives it more colours than a palette holds, so its outputs have 3 bytes a pixel.
            int faint = (i / 800 / 16) << 8 | i % 800 / 32;
            image.setRGB(i % 800, i / 800, (i % 800 < 200 ? 0x0000ff : 0xff0000) ^ faint);
        }
        Files.createDirectories(file.getParent());
        ImageIO.write(image, "bmp", file.toFile());
        return file;
    }

    private static void awaitPictureWidths(Long... widths) {
        browser.run("document.querySelector('.sheet').scrollIntoView()");
        Browser.eventually()
                .untilAsserted(() -> assertThat(browser.run("return [...document.images].map(i => i.naturalWidth)"))
                        .isEqualTo(List.of(widths)));
    }

    @Test
    void aReportThatIsMovedAwayStillShowsTotalsResultsAndFailures() throws IOException {
        picture(folder.resolve("in/" + MARKUP + ".bmp"));
        picture(folder.resolve("in/sub/z\033[2J.bmp"));
        Files.writeString(folder.resolve("in/<!--<script>.jpg"), "not a picture");
        try (Processes processes = new Processes(folder)) {
            Processes.Result result =
                    processes.run("submit", "in", "-o", "out", "--size", 400, "-f", "invert", "--report");
            assertThat(result.exit()).as(result.err()).isEqualTo(1);
        }
        browser.open(Files.move(folder.resolve("out/report.html"), folder.resolve("moved.html"))
                .toUri());

        // Each source is 54 + 800 * 400 * 3 bytes, and each output 54 + 400 * 200 * 3.
        assertThat(browser.texts("#figures dd"))
                .startsWith("2of 3", "1 failed")
                .endsWith("1.4 MB74%", "1.9 MB → 480.1 kB");
        assertThat(browser.texts(".sheet .elided, .sheet .folder"))
                .containsExactly(MARKUP + ".bmp", "in/", "z\\x1b[2J.bmp", "in/sub/");
        assertThat(browser.texts("#failures .mono")).singleElement().asString().endsWith("<!--<script>.jpg");
        assertThat(browser.texts("#retry code"))
                .singleElement()
                .satisfies(command -> assertThat(folder.resolve(
                                command.replaceFirst("cd .* && renderfarm submit --list (\\S+) .*", "$1")))
                        .content()
                        .contains("<!--<script>.jpg"));
        assertThat(browser.texts(".shares li")).singleElement().asString().contains("2 images", "1 error");
        awaitPictureWidths(280L, 280L);
        String data = browser.find(".sheet img").getDomAttribute("src").split(",", 2)[1];
        BufferedImage preview =
                ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(data)));
        assertThat(preview.getRGB(20, 70) & 0xc0c0c0)
                .as("the blue edge, inverted")
                .isEqualTo(0xc0c000);
        assertThat(browser.overflowOnAPhone()).isZero();
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void twoHundredThousandResultsArePagedAndSearchedAndThoseWithoutAPreviewShowTheirFile() throws IOException {
        Path page = folder.resolve("report.html");
        List<Path> output = List.of(picture(folder.resolve("a b/" + MARKUP + ".bmp")));
        try (JobReport report = JobReport.open(page, Ticker.SYSTEM)) {
            for (int i = 299_999; i >= 100_000; i--) {
                report.skipped("IMG_" + i + ".jpg", output);
            }
            report.failed("</script><h1>", "</script> is damaged", null);
            NewFile.write(page, report.page("j1", "</script>", new Tally(0, 12, 200_001, 0, 200_000, 1, 0), null));
        }
        browser.open(page.toUri());

        assertThat(browser.texts("#label, #failures .mono")).containsExactly("</script>", "</script><h1>");
        assertThat(browser.texts(".sheet .elided")).hasSize(48).startsWith("IMG_100000.jpg");
        browser.find("#results nav button:last-child").click();
        assertThat(browser.texts(".sheet .elided")).startsWith("IMG_100048.jpg");
        browser.find("#results nav input").sendKeys(Keys.END, "9999", Keys.ENTER);
        assertThat(browser.texts(".sheet .elided")).hasSize(200_000 % 48).endsWith("IMG_299999.jpg");
        browser.find("#results [type=search]").sendKeys("234567");
        assertThat(browser.texts("#results .found, .sheet .elided")).containsExactly("1 of 200,000", "IMG_234567.jpg");
        awaitPictureWidths(800L);
    }
}
