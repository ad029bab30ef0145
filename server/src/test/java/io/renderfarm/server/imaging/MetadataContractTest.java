package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

class MetadataContractTest {
    private static final String TAGS =
            "-n -EXIF:Copyright=Saturn -EXIF:Orientation=6 -EXIF:ISO=400 -EXIF:ExifImageWidth=60 -GPSLatitude=48.5 -XMP-dc:Rights=Titan -XMP-tiff:Orientation=6";
    private static final String THUMBNAIL_MARK = "uncropped";

    private Tools tools;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        tools = new Tools(folder);
    }

    @OnBothEngines
    void nothingIsKeptByDefault(Engine engine) throws Exception {
        byte[] photo = photo();
        Rig rig = Rig.on(engine);
        for (Format format : Format.values()) {
            if (rig.renderer.capabilities().writes(engine, format)) {
                tools.put("out." + format.extension(), rig.bytes(photo, format));
            }
        }
        assertThat(tools.run("exiftool -G -s -a . -if $filename=~/^out/"))
                .contains("out.jpg", "out.tif")
                .doesNotContain("Saturn", "Titan", "Rhea", "GPS", "ISO  ");
    }

    @OnBothEngines
    void exifXmpAndCopyrightAreKeptWithTheOrientationReset(Engine engine) throws Exception {
        byte[] photo = photo();
        for (Format format : engine == Engine.VIPS
                ? List.of(Format.JPEG, Format.PNG, Format.WEBP, Format.AVIF)
                : List.of(Format.JPEG, Format.PNG)) {
            Rendered rendered = Rig.on(engine).needing(format).render(photo, keeping(format));
            byte[] file = rendered.outputs().get(0).bytes();
            assertThat(tags(file))
                    .as("%s", format)
                    .isEqualTo("Saturn 1 400 40 48.5 Titan 1 " + (format == Format.JPEG ? "Rhea" : "-"));
            assertThat(rendered.notes())
                    .isEqualTo(
                            format == Format.JPEG
                                    ? List.of()
                                    : List.of("some metadata could not be kept in " + format + " output"));
            assertThat(Pictures.indexOf(file, THUMBNAIL_MARK)).isNegative();
            assertThat(Pictures.psnr(
                            Rig.on(engine).picture(file), Rig.on(engine).picture(photo)))
                    .isGreaterThan(26);
        }
    }

    @OnBothEngines
    void metadataComesFromPngTiffAndWebpToo(Engine engine) throws Exception {
        tools.put("in.png", Pictures.png(Pictures.landscape(60, 40)))
                .put("in.tif", Pictures.write(Pictures.landscape(60, 40), "tiff"));
        tools.run("cwebp in.png -o in.webp");
        tools.run("exiftool " + TAGS + " in.png in.tif in.webp");
        for (String name : List.of("in.png", "in.tif", "in.webp")) {
            Output output = Rig.on(engine)
                    .render(tools.get(name), keeping(Format.JPEG))
                    .outputs()
                    .get(0);
            assertThat(output.width()).isEqualTo(40);
            assertThat(tags(output.bytes())).as(name).matches("Saturn [1-] 400 40 48.5 Titan 1 -");
        }
    }

    @OnBothEngines
    void aFormatThatHoldsNoneSaysSo(Engine engine) throws Exception {
        byte[] bare = Pictures.jpeg(Pictures.landscape(60, 40), false);
        assertThat(Rig.on(engine)
                        .render(Pictures.withOrientation(bare, 3), keeping(Format.GIF))
                        .notes())
                .containsExactly("metadata could not be kept in GIF output");
        assertThat(Rig.on(engine).render(bare, keeping(Format.GIF)).notes()).isEmpty();
    }

    private byte[] photo() throws Exception {
        tools.put("in.jpg", Pictures.jpeg(Pictures.landscape(60, 40), false));
        tools.put(
                "small.jpg",
                Pictures.withSegment(
                        Pictures.jpeg(Pictures.landscape(12, 8), false), 0xfe, Pictures.latin1(THUMBNAIL_MARK)));
        tools.run("exiftool " + TAGS + " -IPTC:CopyrightNotice=Rhea -ThumbnailImage<=small.jpg in.jpg");
        assertThat(Pictures.indexOf(tools.get("in.jpg"), THUMBNAIL_MARK)).isPositive();
        return tools.get("in.jpg");
    }

    private String tags(byte[] file) throws Exception {
        return tools.put("tagged", file)
                .run(
                        "exiftool -n -T -EXIF:Copyright -EXIF:Orientation -EXIF:ISO -EXIF:ExifImageWidth -GPS:GPSLatitude -XMP:Rights -XMP:Orientation -IPTC:CopyrightNotice tagged")
                .strip()
                .replace('\t', ' ');
    }

    private static Recipe keeping(Format format) {
        return Recipe.of(format).with(EncoderOption.KEEP_METADATA, 1);
    }
}
