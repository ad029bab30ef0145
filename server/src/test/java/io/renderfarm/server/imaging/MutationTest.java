package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.format.gif.GifWriter;
import io.renderfarm.server.imaging.picture.Picture;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Timeout;

/** Seeded damage to pictures of every format. {@code -Dmutations=N} tries more of it. */
@Timeout(600)
class MutationTest {
    private static final int MUTATIONS = Integer.getInteger("mutations", 60);
    private static final Limits LIMITS = new Limits(1_000_000, 1_000_000, 100, 1_000_000);
    private static final Recipe RECIPE =
            Recipe.of(Format.PNG, Filter.parse("resize=24x24")).with(EncoderOption.KEEP_METADATA, 1);

    @OnBothEngines
    void aCutFileIsRefusedUnlessEveryPixelSurvived(Engine engine) throws Exception {
        Rig rig = new Rig(engine, LIMITS);
        for (Map.Entry<String, byte[]> sample : samples(rig).entrySet()) {
            byte[] whole = sample.getValue();
            byte[] expected = rig.bytes(whole, Format.GIF);
            Random random = new Random(sample.getKey().hashCode());
            for (int i = 1; i <= MUTATIONS / 2; i++) {
                int length = i <= 14 ? whole.length - i : random.nextInt(whole.length);
                try {
                    assertThat(rig.bytes(Arrays.copyOf(whole, length), Format.GIF))
                            .as("%s cut to %d bytes", sample.getKey(), length)
                            .isEqualTo(expected);
                } catch (RenderException e) {
                    assertThat(e.kind())
                            .as("%s cut to %d bytes", sample.getKey(), length)
                            .isEqualTo(Cause.BAD_INPUT);
                }
            }
        }
    }

    @OnBothEngines
    void aMutatedFileEndsInAResultOrAReason(Engine engine) throws Exception {
        Rig rig = new Rig(engine, LIMITS);
        for (Map.Entry<String, byte[]> sample : samples(rig).entrySet()) {
            int refused = 0;
            for (int seed = 0; seed < MUTATIONS; seed++) {
                try {
                    assertThat(rig.render(mutate(sample.getValue(), new Random(7919L * seed)), RECIPE)
                                    .outputs())
                            .hasSize(1);
                } catch (RenderException e) {
                    assertThat(e.reason()).doesNotContain("Exception", "\n");
                    refused++;
                } catch (RuntimeException | OutOfMemoryError e) {
                    throw new AssertionError(sample.getKey() + " with seed " + seed, e);
                }
            }
            assertThat(refused).as("refusals of %s", sample.getKey()).isPositive();
        }
    }

    /** Two changes in three go near an end, where headers and directories are. */
    private static byte[] mutate(byte[] original, Random random) {
        byte[] file = original.clone();
        for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
            int near = random.nextInt(Math.min(220, file.length));
            int[] places = {near, file.length - 1 - near, random.nextInt(file.length)};
            int[] values = {0, 1, 0x7f, 0xff, random.nextInt(256), random.nextInt(256)};
            file[places[random.nextInt(3)]] = (byte) values[random.nextInt(values.length)];
        }
        return file;
    }

    private static Map<String, byte[]> samples(Rig rig) throws Exception {
        Picture opaque = Pictures.landscape(48, 36);
        Picture translucent = Pictures.translucent(48, 36);
        Map<String, byte[]> samples = new TreeMap<>();
        samples.put("jpeg", Pictures.withOrientation(Pictures.jpeg(opaque, false), 6));
        samples.put("progressive jpeg", Pictures.jpeg(opaque, true));
        samples.put("png", Pictures.png(translucent));
        samples.put("tiff", Pictures.write(translucent, "tiff"));
        samples.put("lzw tiff", rig.bytes(Pictures.png(opaque), Format.TIFF));
        samples.put("bmp", Pictures.write(opaque, "bmp"));
        samples.put("gif", Pictures.write(opaque, "gif"));
        ByteArrayOutputStream animation = new ByteArrayOutputStream();
        GifWriter gif = new GifWriter(animation, 0);
        gif.add(opaque, 50);
        gif.add(translucent, 50);
        gif.finish();
        samples.put("animated gif", animation.toByteArray());
        if (rig.renderer.capabilities().has(Engine.VIPS)) {
            samples.put("webp", Rig.on(Engine.VIPS).bytes(Pictures.png(translucent), Format.WEBP));
            samples.put("animated webp", Rig.on(Engine.VIPS).bytes(animation.toByteArray(), Format.WEBP));
        }
        if (rig.renderer.capabilities().writes(rig.engine, Format.AVIF)) {
            samples.put("avif", rig.bytes(Pictures.png(opaque), Format.AVIF));
        }
        if (rig.renderer.capabilities().reads(rig.engine, Format.SVG)) {
            samples.put(
                    "svg",
                    Pictures.latin1(
                            "<svg xmlns='http://www.w3.org/2000/svg' width='48' height='36'><circle cx='20' cy='18' r='15' fill='teal'/></svg>"));
        }
        return samples;
    }
}
