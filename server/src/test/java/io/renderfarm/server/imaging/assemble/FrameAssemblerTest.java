package io.renderfarm.server.imaging.assemble;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.at;
import static io.renderfarm.server.imaging.filter.Samples.drawn;
import static io.renderfarm.server.imaging.filter.Samples.inked;
import static io.renderfarm.server.imaging.filter.Samples.noise;
import static io.renderfarm.server.imaging.filter.Samples.pictureOf;
import static io.renderfarm.server.imaging.filter.Samples.plain;
import static io.renderfarm.server.imaging.filter.Samples.run;
import static io.renderfarm.server.imaging.filter.Samples.vips;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.internal.spi.Assembler.Kind;
import io.renderfarm.api.internal.spi.Assembler.Reel;
import io.renderfarm.api.internal.spi.Assembler.Still;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.testkit.OutsideTool;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameAssemblerTest {
    private final Assembler assembler = Services.find(Assembler.class);
    private final List<Still> stills = new ArrayList<>();

    @TempDir
    Path folder;

    private void add(Picture picture, int hold) throws IOException {
        Path file = folder.resolve(stills.size() + " [%d].png");
        ImageIO.write(picture.asImage(), "png", file.toFile());
        stills.add(new Still(file, "富 " + stills.size(), hold));
    }

    private Path assemble(Kind kind, double fps, int columns) throws Exception {
        Path file = folder.resolve("-a:" + kind + ".part");
        assembler.assemble(
                kind, new Reel(stills, fps, columns, PageSize.of(41, 31, 72), "", Assembler.Extras.NONE), file);
        return file;
    }

    private static Picture marked(int index) {
        return drawn(41, 31, (x, y) -> x / 3 == index && y < 20 ? 0xffff8000 : 0xff204060);
    }

    /** Delays in hundredths of a second, as gifsicle reads them. */
    @ParameterizedTest
    @CsvSource({
        "24, 1, 4 4 5 4 4 4",
        "24, 5, 21 21 21 20 21 21",
        "50, 1, 2 2 2 2 2 2",
        "100, 1, 2 2 2",
        "0.5, 1, 200 200 200 200 200 200"
    })
    void aGifLoopsAndKeepsTheScenesPace(double fps, int hold, String delays) throws Exception {
        for (int i = 0; i < 6; i++) {
            add(marked(i), hold);
        }
        String info =
                run(folder, "gifsicle", "--info", assemble(Kind.GIF, fps, 0).toString());
        assertThat(info).contains("loop forever");
        assertThat(Pattern.compile("delay (\\d+)\\.(\\d\\d)s")
                        .matcher(info)
                        .results()
                        .map(delay ->
                                Integer.valueOf(delay.group(1) + delay.group(2)).toString()))
                .containsExactly(delays.split(" "));
    }

    @Test
    void aGifShowsEachFrameToLibvips() throws Exception {
        for (int i = 0; i < 3; i++) {
            add(marked(i), 1);
        }
        Files.move(assemble(Kind.GIF, 10, 0), folder.resolve("a.gif"));
        assertClose(vips(folder, "copy a.gif[n=-1] OUT"), drawn(41, 93, (x, y) -> at(marked(y / 31), x, y % 31)), 0);
    }

    @Test
    void aSpriteSheetHoldsEveryPixelAndLeavesSpareCellsClear() throws Exception {
        List<Picture> frames = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            frames.add(noise(130, 100, true).crop(i, 0, new Size(120, 100)));
            add(frames.get(i), 1);
        }
        Picture expected = drawn(
                240,
                300,
                (x, y) -> y / 100 * 2 + x / 120 < 5 ? at(frames.get(y / 100 * 2 + x / 120), x % 120, y % 100) : 0);
        Files.move(assemble(Kind.SPRITE_SHEET, 24, 2), folder.resolve("sheet.png"));
        assertClose(pictureOf(ImageIO.read(folder.resolve("sheet.png").toFile())), expected, 0);
        assertClose(vips(folder, "pngload sheet.png OUT --fail-on warning"), expected, 0);
    }

    @Test
    void aContactSheetHasALabelledThumbnailOfEachFrame() throws Exception {
        add(plain(480, 240, 0xffff0000), 1);
        add(plain(100, 240, 0xff0000ff), 1);
        Picture sheet =
                pictureOf(ImageIO.read(assemble(Kind.CONTACT_SHEET, 24, 0).toFile()));
        assertThat(inked(apply("crop=0,0,255,130", sheet), at(sheet, 0, 0))).isEqualTo(new Rectangle(10, 10, 240, 120));
        assertThat(at(sheet, 380, 70)).isEqualTo(0xff0000ff);
        assertThat(inked(apply("crop=0,130,255,22", sheet), at(sheet, 0, 0)).getCenterX())
                .isBetween(127.0, 133.0);
    }

    @Test
    void aVideoHasTheFramesTheirColoursAndTheirTime() throws Exception {
        OutsideTool.require("ffmpeg", "ffprobe");
        assembler.require(Kind.MP4, Assembler.Extras.NONE);
        add(plain(41, 31, 0xffe04020), 4);
        add(plain(41, 31, 0), 2);
        String video = "file:" + assemble(Kind.MP4, 10, 0);
        assertThat(run(
                                folder,
                                "ffprobe",
                                "-v",
                                "error",
                                "-show_entries",
                                "stream=width,height,nb_frames,duration,color_space,color_transfer,color_primaries",
                                "-of",
                                "csv=p=0",
                                video)
                        .strip())
                .isEqualTo("40,30,bt709,iec61966-2-1,bt709,0.600000,3");
        run(folder, "ffmpeg", "-nostdin", "-v", "error", "-i", video, "shot%d.bmp");
        assertClose(pictureOf(ImageIO.read(folder.resolve("shot2.bmp").toFile())), plain(40, 30, 0xffe04020), 4);
        assertClose(pictureOf(ImageIO.read(folder.resolve("shot3.bmp").toFile())), plain(40, 30, -1), 4);
    }

    @Test
    void aFrameOfAnotherSizeOrADamagedOneIsNamed() throws Exception {
        add(marked(0), 1);
        add(plain(5, 5, -1), 1);
        assertThatThrownBy(() -> assemble(Kind.GIF, 24, 0))
                .isInstanceOf(IOException.class)
                .hasMessageEndingWith("1 [%d].png is 5x5, and the frames before it are 41x31");
        Files.write(
                stills.get(1).file(),
                Arrays.copyOf(Files.readAllBytes(stills.get(0).file()), 60));
        assertThatThrownBy(() -> assemble(Kind.SPRITE_SHEET, 24, 0))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("1 [%d].png: ");
    }
}
