package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.pipeline.Engines;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputContractTest {
    @OnBothEngines
    void everyFormatThatIsWrittenReadsBackInImageMagick(Engine engine, @TempDir Path folder) throws Exception {
        Rig rig = Rig.on(engine);
        for (Format format : Format.values()) {
            if (!rig.renderer.capabilities().writes(engine, format)) {
                assertThat(rig.refusal(Pictures.png(Pictures.landscape(9, 9)), Rig.recipe(format))
                                .kind())
                        .isEqualTo(Cause.UNSUPPORTED);
                continue;
            }
            for (Picture picture : format == Format.GIF
                    ? List.of(Pictures.landscape(120, 80))
                    : List.of(Pictures.landscape(120, 80), Pictures.translucent(120, 80))) {
                byte[] file = rig.bytes(Pictures.png(picture), format);
                // ImageMagick 6 drops the alpha of AVIF, and has no JPEG XL.
                Picture read = format == Format.AVIF || format == Format.JXL
                        ? rig.picture(file)
                        : new Tools(folder).frames(file, format.extension()).get(0);
                double least = Set.of(Format.PNG, Format.TIFF, Format.BMP).contains(format) ? 55 : 28;
                assertThat(Pictures.psnr(read, picture)).as("%s", format).isGreaterThan(least);
                assertThat(read.trimAlpha().hasAlpha())
                        .as("alpha in %s", format)
                        .isEqualTo(picture.hasAlpha() && format != Format.JPEG && format != Format.BMP);
            }
        }
    }

    @OnBothEngines
    void alphaIsFlattenedOnTheBackground(Engine engine) throws Exception {
        Recipe onBlue =
                Recipe.of(Format.JPEG).with(EncoderOption.QUALITY, 100).with(EncoderOption.BACKGROUND, 0x0000ff);
        byte[] jpeg = Rig.on(engine)
                .render(Pictures.png(Pictures.of(16, 16, (x, y) -> 0x80ff0000)), onBlue)
                .outputs()
                .get(0)
                .bytes();
        assertThat(Pictures.difference(Pictures.read(jpeg), Pictures.of(16, 16, (x, y) -> 0xff80007f))
                        .getMax())
                .isLessThan(3);
    }

    @OnBothEngines
    void jpegHasTheQualityAskedForAndFullChromaFromNinety(Engine engine, @TempDir Path folder) throws Exception {
        for (Map.Entry<Integer, String> expected :
                Map.of(0, "85 2x2", 40, "40 2x2", 92, "92 1x1").entrySet()) {
            Recipe recipe = expected.getKey() == 0
                    ? Recipe.of(Format.JPEG)
                    : Recipe.of(Format.JPEG).with(EncoderOption.QUALITY, expected.getKey());
            byte[] jpeg = Rig.on(engine)
                    .render(Pictures.png(Pictures.landscape(64, 48)), recipe)
                    .outputs()
                    .get(0)
                    .bytes();
            assertThat(new Tools(folder)
                            .put("out.jpg", jpeg)
                            .run("identify -format %Q_%[jpeg:sampling-factor] out.jpg")
                            .replace('_', ' '))
                    .startsWith(expected.getValue());
        }
    }

    @Test
    void aFormatThatCannotBeWrittenBecomesJpegOrPngByItsAlpha() throws Exception {
        byte[] opaque = Rig.on(Engine.VIPS).bytes(Pictures.png(Pictures.landscape(30, 20)), Format.WEBP);
        byte[] translucent = Rig.on(Engine.VIPS).bytes(Pictures.png(Pictures.translucent(30, 20)), Format.WEBP);
        assertThat(Rig.on(Engine.JAVA)
                        .render(opaque, Rig.recipe(null))
                        .outputs()
                        .get(0)
                        .format())
                .isEqualTo(Format.JPEG);
        assertThat(Rig.on(Engine.JAVA)
                        .render(translucent, Rig.recipe(null))
                        .outputs()
                        .get(0)
                        .format())
                .isEqualTo(Format.PNG);
        assertThat(Rig.on(Engine.AUTO)
                        .render(opaque, Rig.recipe(null))
                        .outputs()
                        .get(0)
                        .format())
                .isEqualTo(Format.WEBP);
    }

    @OnBothEngines
    void aFileIsReadAfreshWhateverItsNameOrSizeAndGivesTheBytesOfItsContent(Engine engine, @TempDir Path folder)
            throws Exception {
        Rig rig = Rig.on(engine);
        Path file = folder.resolve("-photo %s.png[shrink=2]");
        byte[] first = Pictures.jpeg(Pictures.landscape(90, 60), false);
        byte[] mapped = Arrays.copyOf(Pictures.jpeg(Pictures.landscape(60, 90), true), 9 << 20);
        for (byte[] content : List.of(first, mapped)) {
            Files.write(file, content);
            Rendered rendered = rig.renderer.render(
                    new RenderInput.File(file), List.of(Rig.recipe(null, "resize=30x30")), engine, Map.of(), rig);
            assertThat(rendered.sourceFormat()).isEqualTo(Format.JPEG);
            assertThat(rendered.outputs().get(0).bytes())
                    .isEqualTo(Rig.on(engine).bytes(content, Format.JPEG, "resize=30x30"));
        }
    }

    @OnBothEngines
    void slotsSideBySideGetTheirOwnBytesAndTheirOwnReasons(Engine engine) throws Exception {
        byte[] good = Pictures.jpeg(Pictures.landscape(200, 150), false);
        byte[] cut = Arrays.copyOf(good, good.length / 2);
        byte[] expected = Rig.on(engine).bytes(good, Format.JPEG, "resize=50x50");
        Callable<Void> slot = () -> {
            Rig rig = Rig.on(engine);
            for (int i = 0; i < 15; i++) {
                assertThat(rig.bytes(good, Format.JPEG, "resize=50x50")).isEqualTo(expected);
                assertThat(rig.refusal(cut).reason())
                        .isEqualTo("the JPEG file is truncated: it ends before its picture does");
            }
            return null;
        };
        ExecutorService slots = Executors.newFixedThreadPool(4);
        try {
            for (Future<Void> done : slots.invokeAll(Collections.nCopies(4, slot))) {
                done.get();
            }
        } finally {
            slots.shutdownNow();
        }
    }

    @OnBothEngines
    void anInterruptStopsDecoding(Engine engine) throws Exception {
        Rig rig = new Rig(engine, Limits.DEFAULT) {
            @Override
            public void admit(long heapBytes, long nativeBytes) {
                Thread.currentThread().interrupt();
            }
        };
        for (String format : List.of("jpeg", "png", "gif", "tiff", "bmp")) {
            byte[] file = Pictures.write(Pictures.landscape(64, 48), format);
            assertThatThrownBy(() -> rig.render(file)).as(format).isInstanceOf(InterruptedException.class);
            assertThat(Thread.interrupted()).isFalse();
        }
    }

    @Test
    void withoutLibvipsJavaWorksAndOneLineSaysWhatToInstall() throws Exception {
        for (String location : List.of("none", "/nowhere/libvips.so")) {
            System.setProperty(Engines.PROPERTY, location);
            Rig rig;
            try {
                rig = Rig.on(Engine.JAVA);
            } finally {
                System.clearProperty(Engines.PROPERTY);
            }
            RenderInput input = new RenderInput.Bytes(Pictures.png(Pictures.landscape(9, 9)));
            assertThat(rig.renderer.capabilities().missing())
                    .singleElement()
                    .asString()
                    .contains("apt install libvips42")
                    .doesNotContain("\n");
            assertThat(rig.renderer
                            .render(input, List.of(Rig.recipe(Format.JPEG)), Engine.AUTO, Map.of(), rig)
                            .outputs())
                    .hasSize(1);
            assertThatThrownBy(() ->
                            rig.renderer.render(input, List.of(Rig.recipe(Format.WEBP)), Engine.AUTO, Map.of(), rig))
                    .hasMessageContaining("writing WEBP needs libvips: install");
            assertThatThrownBy(() -> rig.renderer.render(input, List.of(), Engine.VIPS, Map.of(), rig))
                    .hasMessageContaining("apt install");
        }
    }

    @Test
    void ordinaryJpegAndPngComeOutTheSameOnEveryEngine() throws Exception {
        for (int height : new int[] {100, 700}) {
            Picture picture = Pictures.landscape(100, height);
            for (byte[] source : List.of(Pictures.png(picture), Pictures.jpeg(picture, false))) {
                for (Format format : List.of(Format.JPEG, Format.PNG)) {
                    assertThat(Rig.on(Engine.AUTO).bytes(source, format, "resize=80"))
                            .isEqualTo(Rig.on(Engine.JAVA).bytes(source, format, "resize=80"))
                            .isEqualTo(Rig.on(Engine.VIPS).bytes(source, format, "resize=80"));
                }
            }
        }
    }
}
