package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.testkit.Fuzzer;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Any bytes, given to the renderer as a picture, end in an output or in a reason that blames the picture. */
public class PictureFuzzTest {
    private static final String TAGS = "-q -overwrite_original -n -Orientation=6 -Copyright=Saturn -ISO=400"
            + " -GPSLatitude=48.5 -XResolution=300 -YResolution=300 -XMP:Rights=Titan -XMP:Orientation=6"
            + " -XMP-GPano:CroppedAreaLeftPixels=4 -InteropIndex=R03 -ColorSpace=65535";

    /** Stands for IDAT in a seed, and holds the rows uncompressed, so that a changed byte is a changed row. */
    private static final int RAW_ROWS = 0x72415764;

    private static final int IDAT = 0x49444154;

    private Tools tools;

    /** The whole way of a picture on the java engine, from its container to the output's metadata. */
    public static final class Render {
        private static final Rig RIG = new Rig(Engine.JAVA, new Limits(1_000_000, 100_000, 20, 400_000));

        /** Reduced, full-size and animated outputs each take a path of their own through the decoders. */
        private static final List<Recipe> RECIPES = List.of(
                Rig.recipe(Format.JPEG, "resize=7x7").with(EncoderOption.KEEP_METADATA, 1),
                Rig.recipe(Format.JPEG, "resize=25%"),
                Rig.recipe(Format.PNG, "resize=20x12,cover").with(EncoderOption.KEEP_METADATA, 1),
                Rig.recipe(Format.PNG),
                Rig.recipe(Format.GIF, "resize=12x12"));

        public static void fuzzerTestOneInput(byte[] input) throws Exception {
            RIG.events.clear();
            try {
                Recipe recipe = RECIPES.get(input.length % RECIPES.size());
                assertThat(RIG.render(input, recipe).outputs()).hasSize(1);
            } catch (RenderException e) {
                assertThat(e.kind()).isIn(Cause.BAD_INPUT, Cause.TOO_LARGE, Cause.UNSUPPORTED);
                assertThat(e.reason()).isNotBlank().doesNotContain("Exception", "\tat ");
                return;
            }
            // Our own JPEG and PNG decoders may leave a file to the engine, but never pass one that it would refuse.
            Size size = new Size(9, 7);
            Format format = Parsers.parse(ByteBuffer.wrap(input)).format();
            if ((format == Format.JPEG || format == Format.PNG)
                    && Decodings.attempt(() -> Decodings.byOwn(input, size)).isPresent()) {
                Decodings.byEngine(input, size);
            }
        }
    }

    /** Mends a PNG's checksums, which would otherwise stop nearly every input at the first chunk. */
    public static final class RenderPng {
        public static void fuzzerTestOneInput(byte[] input) throws Exception {
            Render.fuzzerTestOneInput(recode(input, RAW_ROWS, IDAT));
        }
    }

    /** Writes a PNG's chunks again with true checksums, deflating RAW_ROWS to IDAT or the reverse. */
    private static byte[] recode(byte[] png, int from, int to) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(file);
        ByteBuffer in = ByteBuffer.wrap(png);
        int at = Math.min(8, png.length);
        out.write(png, 0, at);
        while (at + 12 <= png.length && in.getInt(at) >= 0 && in.getInt(at) <= png.length - at - 12) {
            int length = in.getInt(at);
            int type = in.getInt(at + 4);
            ByteArrayOutputStream chunk = new ByteArrayOutputStream();
            new DataOutputStream(chunk).writeInt(type == from ? to : type);
            try (var body = type != from
                    ? chunk
                    : to == IDAT ? new DeflaterOutputStream(chunk) : new InflaterOutputStream(chunk)) {
                body.write(png, at + 8, length);
            }
            CRC32 crc = new CRC32();
            crc.update(chunk.toByteArray());
            out.writeInt(chunk.size() - 4);
            chunk.writeTo(out);
            out.writeInt((int) crc.getValue());
            at += length + 12;
        }
        out.write(png, at, png.length - at);
        return file.toByteArray();
    }

    @BeforeEach
    void makeSources(@TempDir Path folder) throws Exception {
        Fuzzer.requireEnabled();
        tools = new Tools(folder)
                .put("a.png", Pictures.png(Pictures.landscape(67, 41)))
                .put("b.png", Pictures.png(Pictures.translucent(19, 13)));
    }

    /** Runs each command, whose last word is the file that it makes. The first is also given metadata. */
    private List<byte[]> seeds(String... commands) throws Exception {
        List<byte[]> seeds = new ArrayList<>();
        for (String command : commands) {
            String file = command.replaceFirst(".*[ :]", "");
            tools.run(command);
            seeds.add(tools.get(file));
            if (seeds.size() == 1) {
                tools.run("exiftool " + TAGS + " " + file);
                seeds.add(tools.get(file));
            }
        }
        return seeds;
    }

    @Test
    void jpeg() throws Exception {
        tools.run("convert a.png a.ppm");
        tools.run("convert a.png -sampling-factor 2x2 a.jpg");
        List<byte[]> seeds = seeds(
                "convert a.png -sampling-factor 2x2 o.jpg",
                "convert a.png -sampling-factor 1x1 -quality 100 o.jpg",
                "convert a.png -sampling-factor 2x1 -interlace Plane o.jpg",
                "convert a.png -sampling-factor 4x1 o.jpg",
                "convert a.png -sampling-factor 1x2 -colorspace CMYK o.jpg",
                "convert a.png -colorspace Gray o.jpg");
        tools.run("vips icc_transform a.png o.jpg p3");
        seeds.add(tools.get("o.jpg"));
        for (String options : List.of("-restart 2B", "-progressive -restart 1", "-progressive -grayscale")) {
            tools.run("jpegtran " + options + " -outfile o.jpg a.jpg");
            seeds.add(tools.get("o.jpg"));
        }
        Fuzzer.run("jpeg", Render.class, 6000, seeds);
    }

    /** Scans that are long enough for several lanes, flat ones in which lanes never meet, and the shortest. */
    @Test
    void jpegLanes() throws Exception {
        List<byte[]> seeds = seeds(
                "convert -seed 1 -size 96x96 xc: +noise Random -quality 95 noise.jpg",
                "convert -size 768x512 xc:teal -sampling-factor 1x1 -define jpeg:optimize-coding=false flat.jpg",
                "convert -size 1x1 xc:gray o.jpg");
        for (String options : List.of("-restart 1B", "-restart 3", "-optimize -grayscale")) {
            for (String source : List.of("noise.jpg", "flat.jpg")) {
                tools.run("jpegtran " + options + " -outfile o.jpg " + source);
                seeds.add(tools.get("o.jpg"));
            }
        }
        Fuzzer.run("jpeg-lanes", Render.class, 1500, seeds);
    }

    @Test
    void png() throws Exception {
        List<byte[]> seeds = new ArrayList<>();
        for (byte[] png : seeds(
                "convert b.png png32:o.png",
                "convert b.png -strip png24:o.png",
                "convert b.png -strip png8:o.png",
                "convert b.png -strip -interlace PNG png64:o.png",
                "convert b.png -colorspace Gray -set gamma 1 o.png",
                "convert a.png -strip -monochrome -interlace PNG o.png",
                "convert a.png -strip -colors 9 o.png")) {
            seeds.add(png);
            seeds.add(recode(png, IDAT, RAW_ROWS));
        }
        Fuzzer.run("png", RenderPng.class, 6000, seeds);
    }

    @Test
    void formatsThatAreReadRowByRow() throws Exception {
        List<byte[]> seeds = new ArrayList<>();
        for (String making : List.of(
                "-compress rle o.psd",
                "-depth 16 o.psb",
                "-colors 9 -type palette o.psd",
                "o.ico",
                "-colors 9 o.ico",
                "o.pam",
                "-compress none o.pgm",
                "o.pbm",
                "-compress rle o.tga",
                "-colors 9 -type palette o.tga")) {
            tools.run("convert b.png " + making);
            seeds.add(tools.get(making.replaceFirst(".* ", "")));
        }
        Fuzzer.run("rows", Render.class, 6000, seeds);
    }

    @Test
    void gif() throws Exception {
        Fuzzer.run(
                "gif",
                Render.class,
                4000,
                seeds(
                        "convert b.png -colors 16 o.gif",
                        "convert a.png -colors 4 -interlace GIF o.gif",
                        "convert -delay 5 -dispose Previous a.png -page +9+7 b.png -dispose Background b.png -colors 8 o.gif"));
    }

    @Test
    void theOtherContainers() throws Exception {
        List<byte[]> seeds = seeds(
                "convert b.png -compress LZW o.tif",
                "convert a.png b.png -monochrome -compress Group4 o.tif",
                "convert b.png -define tiff:tile-geometry=16x16 -define tiff:endian=msb -depth 16 o.tif",
                "convert b.png -alpha off -compress JPEG o.tif",
                "convert b.png o.bmp",
                "convert b.png -colors 9 -alpha off -compress RLE bmp3:o.bmp");
        seeds.addAll(seeds("cwebp -quiet b.png -o o.webp", "cwebp -quiet -lossless b.png -o o.webp"));
        tools.run("convert -delay 5 b.png ( b.png -flip ) -colors 8 o.gif");
        tools.run("gif2webp -quiet o.gif -o moving.webp");
        seeds.add(tools.get("moving.webp"));
        seeds.addAll(seeds("vips copy b.png o.avif"));
        seeds.addAll(Fuzzer.texts("<?xml version='1.0'?><!-- a -->"
                + "<svg xmlns='http://www.w3.org/2000/svg' width='2in' height='50%' viewBox='0 0 4 3'><g/></svg>"));
        Fuzzer.run("containers", Render.class, 6000, seeds);
    }
}
