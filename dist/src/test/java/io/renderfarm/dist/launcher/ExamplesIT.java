package io.renderfarm.dist.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import io.renderfarm.dist.rig.Browser;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.testkit.OutsideTool;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands that examples/README.md and the manuals of filters and scenes show. */
class ExamplesIT {
    @TempDir
    Path folder;

    private Processes processes;

    @BeforeEach
    void start() throws IOException {
        processes = new Processes(folder).asShipped();
        Files.createSymbolicLink(folder.resolve("examples"), Processes.ROOT.resolve("examples"));
    }

    @AfterEach
    void stop() {
        processes.close();
    }

    /** Runs the first line of a page that starts a command and holds the words, with more options at its end. */
    private void runFrom(String page, String words, String more) throws IOException {
        String line = Files.readAllLines(Processes.ROOT.resolve(page)).stream()
                .filter(text -> text.matches("(\\./)?renderfarm .*") && text.contains(words))
                .findFirst()
                .orElseThrow();
        var result = processes.runProgram("sh", "-c", line.replaceFirst("\\S+", "\"\\$0\"") + more, Processes.LAUNCHER);
        assertThat(result.exit()).as(result.err()).isZero();
    }

    private String size(String file) throws IOException {
        BufferedImage image = ImageIO.read(folder.resolve(file).toFile());
        return image.getWidth() + "x" + image.getHeight();
    }

    @Test
    void theSite() throws Exception {
        OutsideTool.require("vips", "chromium", "chromedriver");
        Path site = Files.createDirectory(folder.resolve("site"));
        for (String name : List.of("index.html", "site.js")) {
            Files.copy(folder.resolve("examples/site/" + name), site.resolve(name));
        }
        runFrom("examples/README.md", "site.yaml", " -o site/img");
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String name = exchange.getRequestURI().getPath().substring(1);
            byte[] content = Files.readAllBytes(site.resolve(name));
            exchange.getResponseHeaders().add("Cache-Control", "no-store");
            exchange.getResponseHeaders()
                    .add(
                            "Content-Type",
                            name.endsWith(".js")
                                    ? "text/javascript"
                                    : name.endsWith(".html") ? "text/html" : "image/*");
            exchange.sendResponseHeaders(200, content.length);
            exchange.getResponseBody().write(content);
            exchange.close();
        });
        server.start();
        try (Browser browser = new Browser(folder)) {
            // A screen's width and density, and the narrowest file that fills its column.
            for (int[] screen : new int[][] {{360, 1, 400}, {1400, 1, 800}, {390, 3, 1200}}) {
                browser.screen(screen[0], screen[1]);
                browser.open("http://127.0.0.1:" + server.getAddress().getPort() + "/index.html");
                awaitFirstCaption(browser, "aurora-" + screen[2] + ".avif");
            }
            // As in browsers that lack a format.
            for (String next : List.of("webp", "jpg")) {
                browser.run("document.querySelector('source').remove()");
                awaitFirstCaption(browser, "aurora-1200." + next);
            }
            assertThat(browser.complaints()).isEmpty();
        } finally {
            server.stop(0);
        }
    }

    /** A caption is written once its picture has loaded. */
    private static void awaitFirstCaption(Browser browser, String file) {
        Browser.eventually()
                .untilAsserted(() -> assertThat(browser.texts("figcaption"))
                        .first()
                        .asString()
                        .startsWith(file));
    }

    @Test
    void theCatalogue() throws Exception {
        runFrom("examples/README.md", "catalogue.yaml", "");
        assertThat(List.of(
                        size("out/catalogue/page/dunes.jpg"),
                        size("out/catalogue/proof/planet.jpg"),
                        size("out/catalogue/thumb/aurora.jpg")))
                .containsExactly("1600x1067", "800x533", "400x400");
    }

    @Test
    void theAnimation() throws Exception {
        runFrom("examples/README.md", "flight.yaml", " --frames 1-240x60");
        assertThat(List.of(size("out/flight/frame-0181.png"), size("out/flight.gif")))
                .containsOnly("720x405");
    }

    @Test
    void theCards() throws Exception {
        runFrom("examples/README.md", "card.yaml", "");
        assertThat(List.of(size("out/cards/Northern Lights.jpg"), size("out/cards/A Long Weekend.jpg")))
                .containsOnly("1200x630");
    }

    @Test
    void theBadges() throws Exception {
        OutsideTool.require("pdfinfo", "pdftoppm", "zbarimg");
        for (String font :
                List.of("truetype/noto/NotoSans-Bold.ttf", "truetype/noto/NotoColorEmoji.ttf", "opentype/noto")) {
            assumeTrue(Files.exists(Path.of("/usr/share/fonts", font)), "needs fonts-noto-core, -cjk and -color-emoji");
        }
        runFrom("examples/README.md", "badge.yaml", "");
        // 90 by 55 mm.
        assertThat(OutsideTool.runLine(folder, "pdfinfo out/badges.pdf"))
                .containsPattern("Pages: +8\n")
                .contains("255.118 x 155.90");
        OutsideTool.runLine(folder, "pdftoppm -r 150 -gray out/badges.pdf page");
        for (int page = 1; page <= 8; page++) {
            assertThat(OutsideTool.runLine(folder, "zbarimg --quiet --raw --nodbus page-" + page + ".pgm"))
                    .isEqualTo("https://example.org/guest/004" + page + "\n");
        }

        runFrom("examples/README.md", "--paper A4", "");
        assertThat(OutsideTool.runLine(folder, "pdfinfo out/sheets.pdf"))
                .containsPattern("Pages: +1\n")
                .containsPattern("Title: +sheets\n")
                .contains("(A4)");
        assertThat(OutsideTool.runLine(folder, "pdfimages -list out/sheets.pdf")
                        .lines()
                        .skip(2))
                .as("eight pictures at their true size")
                .hasSize(8)
                .allMatch(line -> line.matches(".* 1063 +650 .* 300 +300 .*"));
        // Ten pixels a millimetre. Two columns and five rows of cards leave 15 mm at each side, and 11 mm at the top.
        OutsideTool.runLine(folder, "pdftoppm -r 254 -png -singlefile out/sheets.pdf sheet");
        BufferedImage sheet = ImageIO.read(folder.resolve("sheet.png").toFile());
        assertThat(IntStream.range(0, sheet.getWidth())
                        .filter(x -> (sheet.getRGB(x, 50) & 255) < 200)
                        .map(x -> Math.round(x / 10f))
                        .distinct())
                .containsExactly(15, 105, 195);
        assertThat(IntStream.range(0, sheet.getWidth()).map(x -> sheet.getRGB(x, 100)))
                .as("marks stay off the cards")
                .containsOnly(-1);
        assertThat(sheet.getRGB(155, 115)).isNotEqualTo(-1);
    }

    @Test
    void theManualsFirstScene() throws Exception {
        Files.writeString(
                folder.resolve("sunrise.yaml"),
                Files.readString(Processes.ROOT.resolve("docs/scenes.md")).split("```(yaml)?", 3)[1]);
        runFrom("docs/scenes.md", "sunrise.yaml", " --frames 1,48");
        assertThat(ImageIO.read(folder.resolve("out/frame-0048.png").toFile()).getRGB(320, 140))
                .isEqualTo(0xfffff3c4);
    }

    @Test
    void thePluginBuildsAndOnlyTheWorkerThatHasItGetsItsImages() throws Exception {
        var built = processes.runProgram(Processes.ROOT.resolve("examples/plugin/build"), "posterize.jar");
        assertThat(built.exit()).as(built.err()).isZero();
        Running registry = processes.registry();
        processes.worker(registry, "plain", "--slots", 1);
        processes.worker(registry, "equipped", "--slots", 1, "--plugins", "posterize.jar");

        assertThat(processes
                        .run("filters", "posterize", "--registry", registry.address())
                        .out())
                .contains("posterize  (on 1 of 2 workers)", "a whole number from 2 to 256 (default 4)");
        var result = processes.run(
                "submit",
                "examples/photos",
                "-o",
                "out",
                "--size",
                90,
                "-f",
                "posterize=2",
                "--format",
                "png",
                "--registry",
                registry.address(),
                "--events");

        assertThat(result.exit()).as(result.err()).isZero();
        assertThat(result.out()).contains("\"worker\":\"equipped\"").doesNotContain("\"worker\":\"plain\"");
        int[] pixels =
                ImageIO.read(folder.resolve("out/90/balloons.png").toFile()).getRGB(0, 0, 90, 60, null, 0, 90);
        assertThat(Arrays.stream(pixels)
                        .flatMap(pixel -> IntStream.of(pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255))
                        .distinct())
                .containsExactlyInAnyOrder(0, 255);
    }

    @Test
    void filtersListsEachWithAnExampleInEightyColumns() {
        String help = processes.run("filters").out();
        assertThat(help).contains("\nblur\n", "Example: -f blur=4", "Example: -f 'text={name},south");
        assertThat(help.lines()).allMatch(line -> line.length() <= 80);
    }
}
