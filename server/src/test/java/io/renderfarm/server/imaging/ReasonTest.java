package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.pipeline.Engines;
import io.renderfarm.testkit.OutsideTool;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A sound file that a worker cannot read is that worker's lack, so it is not called damaged and goes to another. */
class ReasonTest {
    private Tools tools;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        tools = new Tools(folder);
    }

    @Test
    void aFormatIsAdvertisedIfAndOnlyIfItWorks() throws Exception {
        Rig rig = Rig.on(Engine.VIPS);
        // Another process writes them, with the system's libheif.
        tools.put("in.png", Pictures.png(Pictures.landscape(64, 64)));
        for (Format format : List.of(Format.HEIC, Format.AVIF)) {
            tools.run("convert in.png in." + format.extension());
            byte[] file = tools.get("in." + format.extension());
            if (rig.renderer.capabilities().reads(Engine.VIPS, format)) {
                assertThat(Pictures.psnr(rig.picture(file), Pictures.landscape(64, 64)))
                        .isGreaterThan(25);
            } else {
                assertIsALack(rig.refusal(file), "reading " + format, "apt install libheif-plugin-");
            }
        }
    }

    @Test
    void aPhotoLaidOutAsIos18DoesItPassesOrNamesTheLibheifThatItNeeds() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.AVIF);
        tools.put("in.png", Pictures.png(Pictures.landscape(64, 64))).run("convert in.png in.avif");
        tools.run("exiftool -EXIF:ISO=400 -XMP-dc:Rights=Titan in.avif");
        // The XMP becomes a tone-mapped item, and the EXIF is made to describe that, which libheif before 1.18 refuses.
        byte[] file = TestFiles.overwritten(tools.get("in.avif"), "mime", "tmap");
        ByteBuffer bytes = ByteBuffer.wrap(file);
        short toneMap = bytes.getShort(Pictures.indexOf(file, "tmap") - 4);
        short exif = bytes.getShort(Pictures.indexOf(file, "Exif") - 4);
        bytes.putShort(Pictures.indexOf(file, "cdsc\0" + (char) exif) + 8, toneMap);
        try {
            assertThat(rig.render(file, Rig.recipe(Format.PNG)).notes()).anyMatch(note -> note.contains("gain map"));
        } catch (RenderException refusal) {
            assertIsALack(refusal, "iOS 18", "libheif 1.18");
        }
    }

    @Test
    void aCodecThatLibheifLacksIsNamed() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.AVIF);
        tools.put("in.png", Pictures.png(Pictures.landscape(64, 64))).run("convert in.png in.avif");
        assertIsALack(rig.refusal(TestFiles.overwritten(tools.get("in.avif"), "av01", "vvc1")), "H.266");
    }

    @OnBothEngines
    @EnabledOnOs(value = OS.LINUX, disabledReason = "needs Linux's limit on data")
    void aLackOfNativeMemoryNamesTheLimit(Engine engine) throws Exception {
        Rig.on(engine);
        // Inks go to libjpeg on both engines, which holds 400 MB of coefficients for this picture.
        tools.put("in.png", Pictures.png(Pictures.landscape(64, 64)))
                .run("convert in.png -colorspace cmyk -interlace jpeg in.jpg");
        byte[] jpeg = tools.get("in.jpg");
        ByteBuffer.wrap(jpeg).putInt(Pictures.indexOf(jpeg, "\377\302\0\24") + 5, 7000 << 16 | 7000);
        tools.put("in.jpg", jpeg);
        String said = OutsideTool.run(
                tools.folder(),
                "bash",
                "-c",
                "ulimit -d 524288 && exec \"$@\"",
                "bash",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms260m",
                "-Xmx260m",
                "-Xmn20m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                UnderLimit.class.getName(),
                engine.name());
        assertThat(said)
                .contains("UNSUPPORTED", "ran out of memory", "ulimit -d 524288")
                .doesNotContain("damaged");
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "builds a shared library as Linux has them")
    void aLibvipsThatIsTooOldIsCalledThat() throws Exception {
        // Its version is all that is asked of it.
        tools.put(
                "old.c", Pictures.latin1("int vips_version(int part) { return part == 0 ? 8 : part == 1 ? 12 : 1; }"));
        tools.run("gcc -shared -fPIC -nostdlib -o libvips.so old.c");
        System.setProperty(
                Engines.PROPERTY, tools.folder().resolve("libvips.so").toString());
        Rig rig;
        try {
            rig = Rig.on(Engine.JAVA);
        } finally {
            System.clearProperty(Engines.PROPERTY);
        }
        assertThat(rig.renderer.capabilities().missing())
                .singleElement()
                .asString()
                .contains("libvips 8.12.1 is too old", "8.14 or newer")
                .doesNotContain("apt install");
        RenderInput drawing = new RenderInput.Bytes(Pictures.latin1("<svg width='9' height='9'/>"));
        assertIsALack(
                catchThrowableOfType(
                        RenderException.class,
                        () -> rig.renderer.render(drawing, List.of(), Engine.AUTO, Map.of(), rig)),
                "8.12.1 is too old");
    }

    private static void assertIsALack(RenderException refusal, String... words) {
        assertThat(refusal.reason()).contains(words).doesNotContain("damaged");
        assertThat(refusal.kind()).isEqualTo(Cause.UNSUPPORTED);
    }

    /** Prints why {@code in.jpg} is refused. */
    static final class UnderLimit {
        private UnderLimit() {}

        public static void main(String[] arguments) throws Exception {
            RenderException refusal = Rig.on(Engine.valueOf(arguments[0]))
                    .refusal(Files.readAllBytes(Path.of("in.jpg")), Rig.recipe(null, "resize=100"));
            System.out.println(refusal.kind() + " " + refusal.reason());
        }
    }
}
