package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.pipeline.Rendered;
import io.renderfarm.testkit.SharedFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Public test pictures against the results that libvips and ImageMagick agree on. */
class CorpusTest {
    private static Path corpus() {
        return SharedFiles.at("corpus");
    }

    /** Maven reports nothing of a factory that is skipped, so this is where a missing corpus shows. */
    @Test
    void everyListedFileIsThere() throws IOException {
        assertThat(rows().map(row -> corpus().resolve(row[0]))).isNotEmpty().allMatch(Files::isRegularFile);
    }

    @TestFactory
    Stream<DynamicTest> vipsReadsEveryFile() throws IOException {
        Rig rig = Rig.on(Engine.VIPS);
        return rows().map(row -> DynamicTest.dynamicTest(
                row[0], () -> check(rig.needing(Format.ofFileName(row[0]).orElseThrow()), row)));
    }

    @TestFactory
    Stream<DynamicTest> javaReadsAllButTheModernFormats() throws IOException {
        Rig rig = Rig.on(Engine.JAVA);
        return rows().map(row -> DynamicTest.dynamicTest(row[0], () -> {
            byte[] file = Files.readAllBytes(corpus().resolve(row[0]));
            if (row[0].startsWith("modern/") || (Pictures.indexOf(file, "\377\311\0\21") > 0 && !jdkReads(file))) {
                assertThat(rig.refusal(file).kind()).isEqualTo(Cause.UNSUPPORTED);
            } else {
                check(rig, row);
            }
        }));
    }

    /** Only a JDK that uses the system's libjpeg reads arithmetic coding. */
    private static boolean jdkReads(byte[] jpeg) {
        try {
            return Pictures.read(jpeg).width() > 0;
        } catch (IOException e) {
            return false;
        }
    }

    private static Stream<String[]> rows() throws IOException {
        return Files.readAllLines(corpus().resolve("expected.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1));
    }

    private static void check(Rig rig, String[] row) throws Exception {
        byte[] file = Files.readAllBytes(corpus().resolve(row[0]));
        // BMP is the quickest to write and read, but it is flattened, so pictures under half a megapixel also go
        // through PNG.
        Rendered rendered = rig.render(file, Rig.recipe(Format.BMP));
        Picture picture = Pictures.read(rendered.outputs().get(0).bytes());
        assertThat(picture.size()).isEqualTo(new Size(Integer.parseInt(row[1]), Integer.parseInt(row[2])));
        if (picture.size().pixels() < 500_000) {
            assertThat(rig.picture(file).hasAlpha()).as("alpha").isEqualTo(row[4].equals("yes"));
        }
        int frames = Integer.parseInt(row[3]);
        assertThat(rendered.notes()).hasSize(frames > 1 ? 1 : 0).allMatch(note -> note.startsWith("only the first"));
        if (frames > 1 && !row[0].startsWith("tiff/")) {
            rig.events.clear();
            rig.render(file);
            assertThat(rig.events)
                    .filteredOn(event -> event.startsWith("frame"))
                    .hasSize(frames);
        }
        byte[] grid = HexFormat.of().parseHex(row[5].replaceAll("[^0-9a-f]", ""));
        for (int i = 0; i < grid.length; i++) {
            assertThat(average(picture, i / 3 % 4, i / 12, i % 3))
                    .as("cell %d", i / 3)
                    .isCloseTo(grid[i] & 255, within(Double.parseDouble(row[6])));
        }
    }

    private static double average(Picture picture, int column, int row, int channel) {
        double sum = 0;
        int count = 0;
        for (int y = row * picture.height() / 4; y < (row + 1) * picture.height() / 4; y++) {
            for (int x = column * picture.width() / 4; x < (column + 1) * picture.width() / 4; x++, count++) {
                sum += Pictures.at(picture, x, y) >> (16 - 8 * channel) & 255;
            }
        }
        return sum / count;
    }
}
