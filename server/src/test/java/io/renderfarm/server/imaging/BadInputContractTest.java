package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.io.TempDir;

class BadInputContractTest {
    private static final Picture PICTURE = Pictures.landscape(160, 120);

    @OnBothEngines
    void whatIsNoPictureGetsAPlainReason(Engine engine, @TempDir Path folder) {
        Rig rig = Rig.on(engine);
        assertThat(rig.refusal(new byte[0]).reason()).isEqualTo("the file is empty");
        // libvips has loaders for the last two, and they must stay out of reach.
        for (String content : List.of(
                "BM is how this note starts, at some length",
                "<html><svg></svg></html>",
                "P1 is how this one does",
                "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\nabcd",
                "1,2\n3,4\n")) {
            assertThat(rig.refusal(Pictures.latin1(content)))
                    .hasMessageStartingWith("not a picture")
                    .extracting(RenderException::kind)
                    .isEqualTo(Cause.BAD_INPUT);
        }
        assertThatThrownBy(() -> rig.renderer.render(
                        new RenderInput.File(folder.resolve("gone.jpg")), List.of(), engine, Map.of(), rig))
                .hasMessage("no such file");
        assertThatThrownBy(() -> rig.renderer.render(new RenderInput.File(folder), List.of(), engine, Map.of(), rig))
                .hasMessage("not a regular file");
    }

    @OnBothEngines
    void aJpegIsRefusedHoweverItsEndIsMissing(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        for (byte[] whole : List.of(Pictures.jpeg(PICTURE, false), Pictures.jpeg(PICTURE, true))) {
            for (int length : new int[] {whole.length / 2, whole.length - 40}) {
                byte[] cut = Arrays.copyOf(whole, length);
                byte[] zeroFilled = Arrays.copyOf(cut, whole.length + 4096);
                byte[] endedAgain = Pictures.insert(cut, length, new byte[] {-1, (byte) 0xd9});
                for (byte[] file : List.of(cut, zeroFilled, endedAgain)) {
                    assertThat(rig.refusal(file, Rig.recipe(null, "resize=10x10"))
                                    .reason())
                            .contains("truncated");
                    assertThat(rig.refusal(Pictures.insert(file, 20, new byte[] {1, 2, 3}))
                                    .reason())
                            .contains("truncated");
                }
            }
        }
    }

    @OnBothEngines
    void harmlessOdditiesDoNotFailAJpeg(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        byte[] clean = Pictures.jpeg(PICTURE, false);
        byte[] zeroScanParameters = clean.clone();
        zeroScanParameters[Pictures.indexOf(clean, "\377\332") + 12] = 0;
        byte[] laterJfif = clean.clone();
        laterJfif[11] = 9;
        for (byte[] file : List.of(
                zeroScanParameters,
                laterJfif,
                Pictures.insert(clean, 20, new byte[] {1, 2, 3}),
                Pictures.insert(clean, clean.length - 2, new byte[40]),
                Pictures.insert(clean, clean.length, Pictures.latin1("a video follows \377\332\377\330")),
                Pictures.withSegment(clean, 0xe1, Pictures.latin1("Exif\0\0MM\0*\177\0\0\0")),
                Arrays.copyOf(clean, clean.length - 2))) {
            assertThat(rig.bytes(file, Format.PNG)).isEqualTo(rig.bytes(clean, Format.PNG));
        }
    }

    @OnBothEngines
    void aPngWithWrongPixelDataIsRefusedButNotOneWithAWrongComment(Engine engine) throws Exception {
        byte[] png = Pictures.png(PICTURE);
        assertThat(Rig.on(engine)
                        .picture(Pictures.insert(png, 33, Pictures.latin1("\0\0\0\3tEXta\0bXXXX")))
                        .argb())
                .isEqualTo(PICTURE.argb());
        assertThat(Rig.on(engine).refusal(declaring(png, 160, 240)).reason()).contains("truncated");
        png[png.length / 2] ^= 1;
        assertThat(Rig.on(engine).refusal(png).reason()).contains("damaged", "checksum");
    }

    @OnBothEngines
    void limitsAreCheckedBeforeMemoryIsClaimedAndNameTheirFlag(Engine engine) throws Exception {
        byte[] png = Pictures.png(PICTURE);
        Rig rig = Rig.on(engine);
        assertTooLarge(rig.refusal(declaring(png, 100_000, 100_000)), "100000x100000", "500,000,000", "--max-pixels");
        assertTooLarge(
                rig.refusal(png, Rig.recipe(null, "resize=40000x40000", "resize=10x10")),
                "40000x30000",
                "--max-output-pixels");
        assertTooLarge(rig.refusal(png, Rig.recipe(Format.JPEG, "resize=66000x2,fill")), "65500 pixels a side");
        assertTooLarge(rig.refusal(declaring(png, 400_000_000, 1)), "a side of more than");
        assertThat(rig.events).doesNotContain("admit");
        assertTooLarge(new Rig(engine, new Limits(png.length - 1, 19_200, 1, 19_200)).refusal(png), "--max-bytes");
        assertThat(new Rig(engine, new Limits(png.length, 19_200, 1, 19_200))
                        .render(png, Rig.recipe(null))
                        .outputs())
                .hasSize(1);
    }

    @OnBothEngines
    void aPanoramaPassesTheLimitsAndOnlyAProgressiveOneClaimsMemoryForAllItsPixels(Engine engine) throws Exception {
        List<Long> claims = new ArrayList<>();
        // Baseline and progressive, with Huffman coding and then with arithmetic, which goes to the engine's decoder.
        for (int frameMarker : new int[] {0xc0, 0xc2, 0xc9, 0xca}) {
            Rig rig = new Rig(engine, Limits.DEFAULT) {
                @Override
                public void admit(long heapBytes, long nativeBytes) throws RenderException {
                    heap = heapBytes + nativeBytes;
                    throw new RenderException(Cause.UNSUPPORTED, "no room");
                }
            };
            byte[] jpeg = Pictures.jpeg(PICTURE, (frameMarker & 2) != 0);
            ByteBuffer.wrap(jpeg)
                    .put(Pictures.indexOf(jpeg, "\0\21\10") - 1, (byte) frameMarker)
                    .putShort(Pictures.indexOf(jpeg, "\0\21\10") + 3, (short) 8_000)
                    .putShort(Pictures.indexOf(jpeg, "\0\21\10") + 5, (short) 25_000);
            assertThat(rig.refusal(jpeg, Rig.recipe(null, "resize=400x400")).reason())
                    .isEqualTo("no room");
            claims.add(rig.heap);
        }
        long blocks = 8_000L * 25_000 * 3 / 2 / 64;
        assertThat(claims.get(0)).isLessThan(100_000_000);
        assertThat(claims.get(1)).as("a bit for each coefficient").isGreaterThan(claims.get(0) + 8 * blocks);
        assertThat(claims.get(2)).isLessThan(100_000_000);
        assertThat(claims.get(3)).isGreaterThan(600_000_000);
    }

    private static byte[] declaring(byte[] png, int width, int height) {
        ByteBuffer copy = ByteBuffer.wrap(png.clone()).putInt(16, width).putInt(20, height);
        CRC32 crc = new CRC32();
        crc.update(copy.array(), 12, 17);
        return copy.putInt(29, (int) crc.getValue()).array();
    }

    private static void assertTooLarge(RenderException refusal, String... words) {
        assertThat(refusal.reason()).contains(words);
        assertThat(refusal.kind()).isEqualTo(Cause.TOO_LARGE);
    }
}
