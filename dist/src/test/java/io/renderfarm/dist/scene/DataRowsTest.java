package io.renderfarm.dist.scene;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A scene with a data file, through {@code submit} in this JVM. */
class DataRowsTest {
    private static final String NAME = "{type: text, text: '{name}', size: 9}";

    @TempDir
    Path root;

    private Path out;

    @BeforeEach
    void photo() throws IOException {
        out = root.resolve("out");
        picture(root.resolve("p.png"));
    }

    private void write(int frames, String layers, String rows) throws IOException {
        Files.writeString(
                root.resolve("a.yaml"),
                "{version: 1, canvas: 60x40, frames: " + frames + ", background: white, layers: [" + layers + "]}");
        Files.writeString(root.resolve("rows.csv"), rows.replace(';', '\n'));
    }

    private Result submit(String more) {
        return Submitted.inThisJvm(root, ("--scene ~/a.yaml --data ~/rows.csv -o ~/out --json " + more).strip());
    }

    private int corner(String name) throws IOException {
        return ImageIO.read(out.resolve(name).toFile()).getRGB(2, 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Bo,,serif          | column 'photo': it is empty
            Bo,nope.png,serif  | column 'photo': there is no file
            Bo,cut.png,serif   | column 'photo': 'cut.png':
            Bo,p.png,serfi     | column 'font': no font 'serfi' is installed; did you mean 'serif'?
            Bo,p.png,p.png.ttf | column 'font': there is no file
            B\u0378,p.png,serif | column 'name': the font has no
            ,p.png,serif       | column 'name': it is empty, and --name needs it
            Bo,Jr,p.png,serif  | has 4 values and the header has 3
            """)
    void aRowsFaultIsThatRowsError(String row, String reason) throws IOException {
        Files.write(root.resolve("cut.png"), Arrays.copyOf(Files.readAllBytes(root.resolve("p.png")), 300));
        write(
                1,
                "{type: image, file: '{photo}'}, {type: text, text: '{name}', font: '{font}', size: 9}",
                "name,photo,font;Ada,p.png,mono;" + row + ";Cy,p.png,");
        Result result = submit("--name {name}");
        assertThat(counts(result)).isEqualTo("exit 1, 2 complete, 1 errored");
        assertThat(summary(result).get("/errors/0/reason"))
                .startsWith(root.resolve("rows.csv") + ":3: ")
                .contains(reason);
        assertThat(files(out)).containsOnlyKeys("Ada.png", "Cy.png");
    }

    @Test
    void aFileThatEveryRowNeedsStopsTheJob() throws IOException {
        write(1, "{type: image, file: logo.png}, " + NAME, "name;Ada");
        Result result = submit("");
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("there is no file " + root.resolve("logo.png"));
    }

    @Test
    void aRowThatHadAStandInIsRedoneOnceItsPhotoIsThere() throws IOException {
        Files.copy(Processes.ROOT.resolve("examples/photos/aurora.jpg"), root.resolve("none.jpg"));
        write(
                1,
                "{type: image, file: '{photo}', stand-in: none.jpg, width: 60}",
                "name,photo;Ada,p.png;Bo,;Cy,late.png");
        Result first = submit("");
        assertThat(counts(first)).isEqualTo("exit 0, 3 complete");
        assertThat(summary(first))
                .containsEntry("/notes/0/count", "1")
                .containsEntry("/notes/0/rows/0", root.resolve("rows.csv") + ":4");
        assertThat(corner("row-0003.png")).isEqualTo(corner("row-0002.png")).isNotEqualTo(0xffff0000);

        picture(root.resolve("late.png"));
        assertThat(counts(submit(""))).isEqualTo("exit 0, 1 complete, 2 skipped");
        assertThat(corner("row-0003.png")).isEqualTo(0xffff0000);
    }

    @Test
    void aPictureAtAUrlIsFetchedOnceForAllFramesAndOnlyA404MakesItAbsent() throws IOException {
        List<String> asked = new CopyOnWriteArrayList<>();
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            asked.add(path);
            byte[] body = Files.readAllBytes(root.resolve("p.png"));
            exchange.sendResponseHeaders(path.equals("/a b") ? 200 : Integer.parseInt(path.substring(1)), body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        try {
            String site = "http://127.0.0.1:" + server.getAddress().getPort();
            write(3, "{type: image, file: '" + site + "/{id}', optional: yes}", "id;a b;404;403");
            Result result = submit("");
            assertThat(counts(result)).isEqualTo("exit 1, 6 complete, 3 errored");
            assertThat(result.err()).contains("rows.csv:4: column 'id': " + site + "/403: the server answered 403");
        } finally {
            server.stop(0);
        }
        assertThat(asked).containsOnlyOnce("/a b", "/404");
        assertThat(List.of(corner("row-0001/frame-0003.png"), corner("row-0002/frame-0003.png")))
                .containsExactly(0xffff0000, -1);
    }

    @Test
    void columnsCalledRowAndFrameLeaveTheUsualNamesAlone() throws IOException {
        write(2, "{type: text, text: '{Row} {Frame}', size: 9}", "Row,Frame;F,oak;F,oak");
        assertThat(counts(submit(""))).isEqualTo("exit 0, 4 complete");
        assertThat(files(out)).containsKeys("row-0001/frame-0001.png", "row-0002/frame-0002.png");
    }

    @ParameterizedTest
    @CsvSource({"png, PixelsPerUnitX, 11811", "jpg, XResolution, 300"})
    void aFrameSaysTheScenesDpi(String format, String tag, String value) throws Exception {
        write(1, "", "name;Ada");
        Files.writeString(root.resolve("a.yaml"), "{version: 1, canvas: 5x5mm, dpi: 300}");
        assertThat(submit("--format " + format).exit()).isZero();
        assertThat(OutsideTool.runLine(out, "exiftool -s3 -" + tag + " row-0001." + format)
                        .strip())
                .isEqualTo(value);
    }

    @Test
    void aCanvasThatNoFlagCouldAllowIsRefusedWithoutNamingOne() throws IOException {
        write(1, "", "name;Ada");
        Files.writeString(root.resolve("a.yaml"), "{version: 1, canvas: 30000x30000}");
        assertThat(submit("").err())
                .contains("over the limit of 500,000,000; make it smaller")
                .doesNotContain("--max");
        Files.writeString(root.resolve("a.yaml"), "{version: 1, canvas: 23000x23000}");
        assertThat(submit("").err()).contains("--max-pixels and --max-output-pixels together");
    }

    @Test
    void everyRowThatOverflowsIsNamed() throws IOException {
        write(1, "{type: text, text: '{name}', size: 20, width: 60, height: 25}", "name;Ada Vale;Bo;Cy Lund");
        assertThat(summary(submit("")))
                .containsEntry("/notes/0/rows/0", root.resolve("rows.csv") + ":2")
                .containsEntry("/notes/0/rows/1", root.resolve("rows.csv") + ":4")
                .containsEntry("/notes/0/count", "2");
    }

    @ParameterizedTest
    @CsvSource({"windows-1250, cp1250, Łucja Żółć", "windows-31j, shift-jis, ①さくら", "GBK, gbk, 王小岚"})
    void anEncodingIsNamedAsPeopleWriteIt(String charset, String typed, String name) throws IOException {
        write(1, "", "");
        Files.writeString(root.resolve("rows.csv"), "name\n" + name, Charset.forName(charset));
        assertThat(submit("--name {name} --encoding " + typed).exit()).isZero();
        assertThat(files(out)).containsOnlyKeys(name + ".png");
    }

    @Test
    void aColumnInItsNameGivesAGifForEachRowThatCanBeDrawn() throws IOException {
        write(2, "{type: text, text: '{name}{frame}', size: 9, fill: '{ink}'}", "name,ink;Ada,red;Bo,rde;../Cy,blue");
        Result result = submit("--gif ~/gifs/{name}.gif");
        assertThat(counts(result)).isEqualTo("exit 1, 4 complete, 2 errored");
        assertThat(summary(result)).containsEntry("/stopped", "null");
        assertThat(files(root.resolve("gifs"))).containsOnlyKeys("Ada.gif", "-.-Cy.gif");
    }

    @Test
    void onlyWhatHasChangedIsAssembledAgain() throws IOException {
        String options = "--gif ~/out/{row}.gif --pdf ~/all.pdf";
        write(2, NAME, "name;Ada;Bo");
        assertThat(submit(options).exit()).isZero();
        FileTime made = Files.getLastModifiedTime(root.resolve("all.pdf"));
        assertThat(summary(submit(options))).doesNotContainKey("/alsoWritten/0").containsKey("/alsoUpToDate/2");
        assertThat(summary(submit(options + " --dry-run"))).doesNotContainKey("/alsoWritten/0");
        assertThat(Files.getLastModifiedTime(root.resolve("all.pdf"))).isEqualTo(made);

        Files.writeString(root.resolve("rows.csv"), "name\nAda\nBob");
        assertThat(summary(submit(options)))
                .containsEntry("/alsoUpToDate/0", out.resolve("0001.gif").toString())
                .doesNotContainKey("/alsoUpToDate/1");

        Files.writeString(root.resolve("rows.csv"), "name\nAda");
        Files.writeString(out.resolve("0001.gif"), "damaged");
        assertThat(summary(submit(options))).containsKey("/alsoWritten/1");
        assertThat(summary(submit(options + " --force"))).containsKey("/alsoWritten/1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Di\u0378,p.png", "Di,nope.png"})
    void theCardOfSomeoneWhoseRowNowHoldsAnotherWhoFailsIsStale(String failing) throws IOException {
        write(1, "{type: image, file: '{photo}'}, " + NAME, "name,photo;Ada,p.png;Bo,p.png;Cy,p.png");
        submit("");
        Files.writeString(root.resolve("rows.csv"), "name,photo\nAda,p.png\n" + failing);
        assertThat(summary(submit(""))).containsEntry("/stale", "2");
        assertThat(counts(submit("--prune"))).isEqualTo("exit 1, 1 skipped, 1 errored");
        assertThat(files(out)).containsOnlyKeys("row-0001.png");
    }

    @Test
    void noCardIsPrunedWhileTheFolderOfPhotosIsGone() throws IOException {
        picture(root.resolve("photos/a.png"));
        write(1, "{type: image, file: 'photos/{photo}'}", "photo;a.png");
        submit("");
        Files.move(root.resolve("photos"), root.resolve("elsewhere"));
        assertThat(summary(submit("--prune")).get("/notPruned")).contains("photos: the folder is missing");
        assertThat(files(out)).containsOnlyKeys("row-0001.png");
    }

    @Test
    void pruningRemovesTheFramesAndFilesOfRowsThatAreGone() throws IOException {
        write(2, NAME, "name;Ada;Bo");
        submit("--gif ~/out/{name}.gif --pdf ~/out/all.pdf");
        Files.writeString(root.resolve("rows.csv"), "name\nAda");
        assertThat(summary(submit("--gif ~/out/{name}.gif"))).containsEntry("/stale", "3");
        assertThat(submit("--gif ~/out/{name}.gif --prune --frames 1").exit()).isEqualTo(2);
        assertThat(submit("--gif ~/out/{name}.gif --prune").exit()).isZero();
        assertThat(files(out))
                .containsOnlyKeys("Ada.gif", "all.pdf", "row-0001/frame-0001.png", "row-0001/frame-0002.png");
        assertThat(out.resolve("row-0002")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"cards/, cards/, 2", "staff/, guests/, 0", "{name}, {name}, 0"})
    void anotherDataFileReplacesTheRowsOnlyIfItTakesTheirNumbers(String before, String after, int stale)
            throws IOException {
        write(1, NAME, "name;Ada;Bo;Cy");
        submit("--name " + before);
        Files.writeString(root.resolve("later.csv"), "name\nAda");
        String later = "--scene ~/a.yaml --data ~/later.csv -o ~/out --json --name " + after;
        assertThat(summary(Submitted.inThisJvm(root, later))).containsEntry("/stale", "" + stale);
        int made = files(out).size();
        Submitted.inThisJvm(root, later + " --prune");
        assertThat(files(out)).hasSize(made - stale);
    }

    @Test
    void aPdfThatLacksARowDoesNotKeepTheOthersOutOfTheManifest() throws IOException {
        write(1, "{type: image, file: '{photo}'}", "photo;p.png;nope.png");
        assertThat(submit("--pdf ~/all.pdf --manifest").err()).contains("all.pdf was not made");
        assertThat(out.resolve("manifest.json"))
                .content()
                .contains("row-0001.png")
                .doesNotContain("row-0002");
    }
}
