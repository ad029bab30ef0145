package io.renderfarm.server.imaging.assemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.server.imaging.filter.Samples;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames are made by ImageMagick, and the PDF is read by Poppler. */
class PdfTest {
    @TempDir
    Path folder;

    private void assemble(PageSize page, String... frames) throws Exception {
        Assembler.Reel reel = new Assembler.Reel(
                Arrays.stream(frames)
                        .map(name -> new Assembler.Still(folder.resolve(name), name, 1))
                        .toList(),
                24,
                0,
                page,
                "",
                Assembler.Extras.NONE);
        new FrameAssembler().assemble(Assembler.Kind.PDF, reel, folder.resolve("all.pdf"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "png24:a",
                "-colors 13 -define png:bit-depth=4 png8:a",
                "-colorspace gray -define png:color-type=0 png:a",
                "-alpha set -channel A -evaluate set 50% png32:a",
                "-interlace png png24:a",
                "jpg:a",
                "-interlace jpeg -colorspace gray jpg:a",
                "bmp:a"
            })
    void aPageHasItsFramesPixelsOnWhite(String how) throws Exception {
        OutsideTool.runLine(folder, "convert rose: -resize 67x45! -strip " + how);
        assemble(PageSize.of(67, 45, 72), "a");
        assertThat(OutsideTool.runLine(folder, "pdfimages -png all.pdf page")).isEmpty();
        OutsideTool.runLine(folder, "convert page-000.png -strip png24:found.png");
        OutsideTool.runLine(folder, "convert a -background white -flatten -strip png24:expected.png");
        Samples.assertClose(
                Samples.pictureOf(ImageIO.read(folder.resolve("found.png").toFile())),
                Samples.pictureOf(ImageIO.read(folder.resolve("expected.png").toFile())),
                2);
    }

    @Test
    void aFrameOfTheCanvassShapeFillsItsPageAndAnyOtherKeepsTheDpi() throws Exception {
        OutsideTool.runLine(folder, "convert -size 333x167 xc:red small.png");
        OutsideTool.runLine(folder, "convert -size 700x400 xc:red padded.png");
        assemble(PageSize.of(600, 300, 300), "small.png", "padded.png");
        assertThat(OutsideTool.runLine(folder, "pdfinfo -l 9 all.pdf").replaceAll(" +", " "))
                .contains("Pages: 2", "Page 1 size: 144 x 72 pts", "Page 2 size: 168 x 96 pts");
    }

    @ParameterizedTest
    @ValueSource(strings = {"png24:a", "jpg:a"})
    void aFrameWithALostSectorIsRefusedByName(String how) throws Exception {
        OutsideTool.runLine(folder, "convert rose: -resize 400% -strip " + how);
        byte[] frame = Files.readAllBytes(folder.resolve("a"));
        Arrays.fill(frame, frame.length / 2, frame.length / 2 + 512, (byte) 0);
        Files.write(folder.resolve("a"), frame);
        assertThatThrownBy(() -> assemble(PageSize.of(280, 184, 72), "a"))
                .isInstanceOf(IOException.class)
                .hasMessageStartingWith(folder.resolve("a") + ": ")
                .hasMessageContaining("damaged");
    }
}
