package io.renderfarm.dist.scene;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.summary;
import static io.renderfarm.testkit.WorkbookWriter.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.OutsideTool;
import io.renderfarm.testkit.WorkbookWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a job does with a workbook's faults, and says of its own choices, through {@code submit} in this JVM. */
class WorkbookJobsTest {
    private static final String NOT_FOUND = "<c t='e'><v>#N/A</v></c>";

    @TempDir
    Path root;

    @BeforeEach
    void writeScene() throws IOException {
        Files.writeString(
                root.resolve("a.yaml"), "{version: 1, canvas: 60x40, layers: [{type: text, text: '{name}', size: 9}]}");
    }

    private Processes.Result cards(String more) {
        return Submitted.inThisJvm(root, "--scene ~/a.yaml --data ~/a.xlsx -o ~/out " + more);
    }

    @Test
    void theSummarySaysWhichSheetAndWhichRowsWereTakenOrLeft() throws IOException {
        String rows = row("Name", "Fee")
                + row("Ann", NOT_FOUND)
                + row("Bo").replace("<row>", "<row hidden='1'>")
                + row(NOT_FOUND)
                + row("Total");
        new WorkbookWriter()
                .sheet("2025", rows, "")
                .tableWithTotals("A1:B5")
                .sheet("2026", row("Name") + row("Cy"), "")
                .write(root.resolve("a.xlsx"));

        Processes.Result result = cards("--name {name}");

        assertThat(result.exit()).isOne();
        assertThat(result.err()).contains("a.xlsx:4: column 'name': cell A4 shows the error '#N/A'");
        assertThat(result.out().replace(root + "/", ""))
                .contains(
                        "Note: the sheet '2025' was read, of 2; --sheet chooses another (a.xlsx)",
                        "Note: 1 row that the spreadsheet hides or filters out was taken too (a.xlsx:3)",
                        "Note: a table's row of totals was left out (a.xlsx:5)");
        assertThat(Submitted.files(root.resolve("out"))).containsOnlyKeys("Ann.png", "Bo.png");

        assertThat(summary(cards("--name {name} --sheet 2026 --prune --json"))).doesNotContainKey("/notes/0/note");
        assertThat(Submitted.files(root.resolve("out"))).containsOnlyKeys("Ann.png", "Bo.png", "Cy.png");
        assertThat(cards("--sheet 2027").err()).contains("has no sheet '2027'; it has 2025, 2026");
    }

    @Test
    void namesakesWhoShareAPdfAreNamed() throws IOException {
        new WorkbookWriter()
                .sheet("a", row("Name") + row("Ann") + row("Bo") + row("Ann"), "")
                .write(root.resolve("a.xlsx"));
        assertThat(summary(cards("--pdf ~/out/{name}.pdf --json")))
                .containsEntry("/notes/0/source", root + "/out/Ann.pdf")
                .containsEntry("/notes/0/rows/0", root + "/a.xlsx:2")
                .containsEntry("/notes/0/rows/1", root + "/a.xlsx:4");
    }

    @Test
    void aListsFaultyCellIsOneErrorAndNothingIsPrunedForIt() throws IOException {
        Submitted.picture(root.resolve("a.png"));
        Submitted.picture(root.resolve("b.png"));
        String job = "--list ~/list.xlsx -o ~/out --prune --json";
        new WorkbookWriter()
                .sheet("a", row("source") + row("a.png") + row("b.png"), "")
                .write(root.resolve("list.xlsx"));
        assertThat(counts(Submitted.inThisJvm(root, job))).isEqualTo("exit 0, 2 complete");

        for (String header : List.of(row("source"), "")) {
            new WorkbookWriter()
                    .sheet("a", header + row("a.png") + row(NOT_FOUND), "")
                    .write(root.resolve("list.xlsx"));
            Processes.Result result = Submitted.inThisJvm(root, job);
            assertThat(counts(result)).isEqualTo("exit 1, 1 skipped, 1 errored");
            assertThat(summary(result).get("/errors/0/reason")).contains("shows the error '#N/A'");
            assertThat(root.resolve("out/b.png")).exists();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --name x.pdf                            | use --pdf 'x.pdf'
            --paper A4                              | need --pdf
            --pdf ~/a.pdf --paper A44               | no size of paper
            --pdf ~/a.pdf --paper 10x10mm           | a card of 15.9 x 10.6 mm does not fit
            --audio ~/a.yaml                        | needs --mp4
            --dry-run --max-pixels 100              | the canvas is 60x40
            """)
    void aMistakeIsRefusedBeforeTheFirstCard(String flags, String words) throws IOException {
        new WorkbookWriter().sheet("a", row("Name") + row("Ann"), "").write(root.resolve("a.xlsx"));
        Processes.Result result = cards(flags);
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(words);
        assertThat(root.resolve("out")).doesNotExist();
    }

    @Test
    void aSpriteSheetHasTheScenesDpi() throws Exception {
        Files.writeString(root.resolve("b.yaml"), "{version: 1, canvas: 9x9, dpi: 300, frames: 2}");
        Batch.succeeded(Submitted.inThisJvm(root, "--scene ~/b.yaml -o ~/out --sprite-sheet ~/sheet.png"));
        // 11,811 pixels a metre, across and down.
        assertThat(HexFormat.of().formatHex(Files.readAllBytes(root.resolve("sheet.png"))))
                .contains("7048597300002e2300002e2301");
    }

    @Test
    void soundIsCutOrPaddedToTheVideosLengthAndAnotherMakesItAgain() throws Exception {
        Files.writeString(root.resolve("b.yaml"), "{version: 1, canvas: 16x16, fps: 5, frames: 2s}");
        String job = "--scene ~/b.yaml -o ~/out --json --mp4 ~/a.mp4 --audio ~/";
        for (int seconds : new int[] {5, 1}) {
            OutsideTool.runLine(root, "ffmpeg -v error -y -f lavfi -i sine=duration=" + seconds + " tone.wav");
            assertThat(summary(Submitted.inThisJvm(root, job + "tone.wav"))).containsKey("/alsoWritten/0");
            assertThat(OutsideTool.runLine(
                            root, "ffprobe -v error -show_entries stream=codec_type,duration -of csv=p=0 a.mp4"))
                    .matches("video,2\\.0+\naudio,2\\.0\\d+\n");
        }
        assertThat(summary(Submitted.inThisJvm(root, job + "tone.wav"))).containsKey("/alsoUpToDate/0");
        assertThat(Submitted.inThisJvm(root, job + "b.yaml").err()).contains("has no sound");
        assertThat(Submitted.inThisJvm(root, job + "a.mp4").err()).contains("would overwrite");
    }
}
