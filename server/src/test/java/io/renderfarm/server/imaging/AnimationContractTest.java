package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnimationContractTest {
    private Tools tools;

    @BeforeEach
    void drawFrames(@TempDir Path folder) throws IOException {
        tools = new Tools(folder);
        for (int i = 0; i < 4; i++) {
            int left = 3 + 9 * i;
            int colour = 0xff000000 | 0x3f0000 * i | 0x80c0;
            tools.put(
                    i + ".png",
                    Pictures.png(Pictures.of(
                            48,
                            30,
                            (x, y) -> x >= left && x < left + 14 && y > 4 && y < 9 + 5 * (left / 9) ? colour : 0)));
        }
    }

    @OnBothEngines
    void gifKeepsFramesDisposalDelaysAndLoops(Engine engine) throws Exception {
        for (String disposal : List.of("none", "background", "previous")) {
            byte[] source = gif(disposal, 3);
            byte[] result = Rig.on(engine).bytes(source, null);
            assertSameFrames(tools.frames(result, "gif"), tools.frames(source, "gif"), 99);
            assertThat(timing(result)).isEqualTo(timing(source)).contains("loop count 2", "0.07s", "1.50s");
        }
        assertThat(timing(Rig.on(engine).bytes(gif("none", 0), null))).contains("loop forever");
        assertThat(timing(Rig.on(engine).bytes(gif("none", 1), null))).doesNotContain("loop");
    }

    @OnBothEngines
    void framesThatCoverOnlyAPartAreComposedBeforeTheFilters(Engine engine) throws Exception {
        tools.put("whole.gif", gif("background", 0)).run("gifsicle -O3 -i whole.gif -o parts.gif");
        tools.run("convert parts.gif -coalesce -flop flopped.gif");
        Rig rig = Rig.on(engine);
        assertSameFrames(
                tools.frames(rig.bytes(tools.get("parts.gif"), null, "flop"), "gif"),
                tools.frames(tools.get("flopped.gif"), "gif"),
                99);
        assertThat(rig.events).containsExactly("sized 48x30", "admit", "frame 0", "frame 1", "frame 2", "frame 3");
    }

    @OnBothEngines
    void webpAnimationBecomesGif(Engine engine) throws Exception {
        for (String disposal : List.of("none", "background")) {
            byte[] source = gif(disposal, 3);
            tools.run("gif2webp in.gif -o in.webp");
            byte[] result = Rig.on(engine).bytes(tools.get("in.webp"), Format.GIF);
            assertSameFrames(tools.frames(result, "gif"), tools.frames(source, "gif"), 99);
            assertThat(timing(result)).isEqualTo(timing(source));
        }
    }

    @Test
    void gifBecomesWebpAnimation() throws Exception {
        byte[] source = gif("background", 3);
        tools.put("out.webp", Rig.on(Engine.VIPS).bytes(source, Format.WEBP));
        assertThat(tools.run("webpinfo out.webp"))
                .contains("No error detected")
                .containsPattern("(?s)Loop count +: 3.*Duration: 70.*Duration: 70.*Duration: 1500.*Duration: 200");
        tools.run("vips copy out.webp[n=-1] strip.png");
        Picture strip = Pictures.read(tools.get("strip.png"));
        assertSameFrames(
                IntStream.range(0, 4)
                        .mapToObj(i -> strip.crop(0, 30 * i, new Size(48, 30)))
                        .toList(),
                tools.frames(source, "gif"),
                30);
    }

    @OnBothEngines
    void whatIsDroppedIsNoted(Engine engine) throws Exception {
        Rendered mixed =
                Rig.on(engine).render(gif("none", 0), Rig.recipe(Format.PNG), Rig.recipe(Format.GIF, "resize=24x24"));
        assertThat(mixed.notes())
                .containsExactly("only the first frame of an animation was kept, as PNG output cannot animate");
        assertThat(tools.frames(mixed.outputs().get(1).bytes(), "gif"))
                .hasSize(4)
                .allMatch(frame -> frame.size().equals(new Size(24, 15)));
        tools.run("convert 0.png 1.png pages.tif");
        assertThat(Rig.on(engine)
                        .render(tools.get("pages.tif"), Rig.recipe(null))
                        .notes())
                .singleElement()
                .asString()
                .contains("first page");
        tools.run("ffmpeg -i %d.png -f apng moving.png");
        assertThat(Rig.on(engine)
                        .render(tools.get("moving.png"), Rig.recipe(null))
                        .notes())
                .singleElement()
                .asString()
                .contains("animated PNG");
    }

    @OnBothEngines
    void aCanvasOfAScreensSizeAndAThinInterlacedFrameAreTakenAsTheyAre(Engine engine) throws Exception {
        tools.run("convert 0.png -repage 640x480+10+10 screen.gif");
        assertThat(Rig.on(engine).picture(tools.get("screen.gif")).size()).isEqualTo(new Size(640, 480));
        tools.put("thin.png", Pictures.png(Pictures.landscape(50, 3))).run("convert thin.png -interlace line thin.gif");
        assertThat(Rig.on(engine).picture(tools.get("thin.gif")).argb())
                .isEqualTo(tools.frames(tools.get("thin.gif"), "gif").get(0).argb());
    }

    @OnBothEngines
    void limitsCountEveryFrame(Engine engine) throws Exception {
        byte[] source = gif("none", 0);
        assertThat(new Rig(engine, new Limits(99_999, 99_999, 3, 99_999))
                        .refusal(source)
                        .reason())
                .contains("4 frames", "--max-frames");
        assertThat(new Rig(engine, new Limits(99_999, 99_999, 4, 5_000))
                        .refusal(source, Rig.recipe(null))
                        .reason())
                .contains("4 frames of 48x30", "--max-output-pixels");
        assertThat(Rig.on(engine).refusal(source, Rig.recipe(null, "trim")).reason())
                .contains("an animation has one size");
    }

    private byte[] gif(String disposal, int plays) throws Exception {
        tools.run("convert -dispose " + disposal + " -delay 7 0.png 1.png -delay 150 2.png -delay 20 3.png -loop "
                + plays + " in.gif");
        return tools.get("in.gif");
    }

    private String timing(byte[] gif) throws Exception {
        String info = tools.put("timed.gif", gif).run("gifsicle -I timed.gif");
        return Pattern.compile("loop .*|[\\d.]+s\\b")
                .matcher(info)
                .results()
                .map(match -> match.group())
                .toList()
                .toString();
    }

    private static void assertSameFrames(List<Picture> actual, List<Picture> expected, double decibels) {
        assertThat(actual).hasSize(4).hasSameSizeAs(expected);
        for (int i = 0; i < actual.size(); i++) {
            assertThat(Pictures.psnr(actual.get(i), expected.get(i)))
                    .as("frame %d", i)
                    .isGreaterThan(decibels);
        }
    }
}
