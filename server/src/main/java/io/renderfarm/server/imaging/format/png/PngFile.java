package io.renderfarm.server.imaging.format.png;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Exif;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a PNG's chunks. Decoders get only those that make pixels, with their checksums verified. */
public final class PngFile {
    private static final int SIGNATURE = 8;
    private static final int AFTER_HEADER = SIGNATURE + 25;
    private static final int DEPTH_AT = 24;
    private static final int COLOUR_TYPE_AT = 25;
    private static final int[] CHANNELS = {2, 0, 4, 4, 2, 0, 4, 0};
    private static final int LARGEST_INFLATED = 16 << 20;
    private static final String XMP = "XML:com.adobe.xmp\0";
    private static final List<String> CREDITS = List.of("Copyright\0", "Author\0", "Title\0", "Description\0");

    private final List<ByteBuffer> stream = new ArrayList<>();
    private final ByteArrayOutputStream credits = new ByteArrayOutputStream();
    private byte @Nullable [] profile;
    private byte @Nullable [] exif;
    private byte @Nullable [] xmp;
    private final PngColour colour = new PngColour();
    private Density density = Density.NONE;
    private boolean animated;

    private PngFile() {}

    /** The {@code outer} format is that of the whole file, as an icon may hold a PNG. */
    public static PictureFile parse(ByteBuffer data, Format outer) throws RenderException {
        Size size = Damage.checkedSize(Format.PNG, Bytes.u32(data, 16), Bytes.u32(data, 20));
        int bytesPerPixel = CHANNELS[Bytes.u8(data, COLOUR_TYPE_AT) & 7] * (Bytes.u8(data, DEPTH_AT) == 16 ? 2 : 1);
        PngFile png = new PngFile();
        png.readChunks(data);
        Metadata metadata = Metadata.of(
                png.exif, png.xmp, null, png.credits.size() == 0 ? null : png.credits.toByteArray(), png.density);
        byte[] profile = png.colour.profile(png.profile, png.exif, (data.get(COLOUR_TYPE_AT) & 2) == 0);
        Header header = Header.still(size, profile, metadata, bytesPerPixel, Bytes.u8(data, 28) == 0)
                .withNotes(png.animated ? List.of("only the first frame of an animated PNG was kept") : List.of());
        return new PictureFile.Plain(Format.PNG, outer, Optional.of(header), png.stream);
    }

    /** Whether decoders are given a palette, which the file itself need not have. */
    public static boolean hasPalette(PictureFile png) {
        return png.stream().get(1).get(COLOUR_TYPE_AT - SIGNATURE) == 3;
    }

    private void readChunks(ByteBuffer data) throws RenderException {
        stream.add(data.slice(0, SIGNATURE));
        int pixelsFrom = 0;
        int pixelsTo = 0;
        for (int at = SIGNATURE; pixelsTo == 0 || (at <= data.limit() - 8 && !Bytes.has(data, at + 4, "IEND")); ) {
            if (pixelsTo > 0 && !Bytes.has(data, at + 4, "IDAT") && Bytes.u32(data, at) + 12 > data.limit() - at) {
                break;
            }
            PngChunk chunk = PngChunk.at(data, at);
            String type = chunk.type();
            if (type.equals("IDAT")) {
                verify(chunk);
                pixelsFrom = pixelsTo == 0 ? at : pixelsFrom;
                pixelsTo = at + chunk.whole().limit();
            } else if (pixelsTo == 0 && (type.equals("IHDR") || type.equals("PLTE") || type.equals("tRNS"))) {
                verify(chunk);
                boolean keyedGray = type.equals("tRNS")
                        && data.get(COLOUR_TYPE_AT) == 0
                        && data.get(DEPTH_AT) < 8
                        && stream.size() == 2;
                stream.add(keyedGray ? grayAsPalette(data, chunk.whole().getShort(8)) : chunk.whole());
            } else if (PngColour.takes(type)) {
                if (pixelsTo == 0 && chunk.isIntact()) {
                    colour.add(type, chunk.body());
                }
            } else {
                readAncillary(chunk);
            }
            at += chunk.whole().limit();
        }
        stream.add(data.slice(pixelsFrom, pixelsTo - pixelsFrom));
        stream.add(ByteBuffer.wrap(PngChunk.bytes("IEND", new byte[0])));
    }

    /** The JDK overlooks the transparent level of gray under 8 bits. The same pixels read right as a palette. */
    private ByteBuffer grayAsPalette(ByteBuffer data, int transparent) {
        byte[] header = Bytes.rest(data.slice(SIGNATURE + 8, 13), 0);
        header[COLOUR_TYPE_AT - SIGNATURE - 8] = 3;
        stream.set(1, ByteBuffer.wrap(PngChunk.bytes("IHDR", header)));
        int levels = 1 << Math.max(1, data.get(DEPTH_AT));
        byte[] colours = new byte[3 * levels];
        byte[] alphas = new byte[levels];
        for (int level = 0; level < levels; level++) {
            Arrays.fill(colours, 3 * level, 3 * level + 3, (byte) (level * 255 / (levels - 1)));
            alphas[level] = (byte) (level == transparent ? 0 : 255);
        }
        return ByteBuffer.wrap(Bytes.join(PngChunk.bytes("PLTE", colours), PngChunk.bytes("tRNS", alphas)));
    }

    private void readAncillary(PngChunk chunk) {
        String type = chunk.type();
        ByteBuffer body = chunk.body();
        switch (type) {
            case "acTL" -> animated = body.limit() >= 4 && body.getInt(0) > 1;
            // Browsers ignore a ratio that has no unit.
            case "pHYs" ->
                density = body.limit() == 9 && body.get(8) == 1 && chunk.isIntact()
                        ? Density.perMetre(body.getInt(0), body.getInt(4))
                        : density;
            case "eXIf" -> exif = Exif.withoutPrefix(body);
            case "iCCP" -> profile = profile != null ? profile : inflate(body, afterZero(body, 0) + 1);
            case "iTXt", "tEXt", "zTXt" -> {
                if (type.equals("iTXt") && xmp == null && Bytes.has(body, 0, XMP)) {
                    int text = afterZero(body, afterZero(body, XMP.length() + 2));
                    xmp = Bytes.has(body, XMP.length(), "\0") ? Bytes.rest(body, text) : inflate(body, text);
                } else if (CREDITS.stream().anyMatch(keyword -> Bytes.has(body, 0, keyword))) {
                    credits.writeBytes(PngChunk.bytes(type, Bytes.rest(body, 0)));
                }
            }
            default -> {}
        }
    }

    private static int afterZero(ByteBuffer body, int from) {
        int at = from;
        while (at < body.limit() && body.get(at) != 0) {
            at++;
        }
        return Math.min(at + 1, body.limit());
    }

    /** Gives no bytes for what cannot be inflated, as a damaged extra does not spoil the picture. */
    private static byte[] inflate(ByteBuffer body, int from) {
        try (InputStream in =
                new InflaterInputStream(new ByteArrayInputStream(Bytes.rest(body, Math.min(from, body.limit()))))) {
            return in.readNBytes(LARGEST_INFLATED);
        } catch (IOException e) {
            return new byte[0];
        }
    }

    private static byte[] deflate(byte[] bytes) {
        try (InputStream in = new DeflaterInputStream(new ByteArrayInputStream(bytes))) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void verify(PngChunk chunk) throws RenderException {
        if (!chunk.isIntact()) {
            throw Damage.of(Format.PNG, "the checksum of a chunk (" + chunk.type() + ") is wrong");
        }
    }

    /** Takes a file of our own writer, which has none. */
    public static byte[] withMetadata(byte[] file, Metadata metadata) {
        int perMetre = metadata.density().pixelsPerMetre();
        if (perMetre == 0 && !metadata.hasBlocks()) {
            return file;
        }
        ByteBuffer data = ByteBuffer.wrap(file);
        int at = AFTER_HEADER;
        while (!Bytes.has(data, at + 4, "IDAT")) {
            at += 12 + data.getInt(at);
        }
        byte[] density = ByteBuffer.allocate(9)
                .putInt(perMetre)
                .putInt(perMetre)
                .put((byte) 1)
                .array();
        byte[] xmp = metadata.xmp();
        byte[] profile = metadata.profile();
        return Bytes.join(
                Arrays.copyOf(file, AFTER_HEADER),
                PngChunk.bytes(
                        "iCCP", profile == null ? null : Bytes.join(Bytes.latin1("ICC profile\0\0"), deflate(profile))),
                Arrays.copyOfRange(file, AFTER_HEADER, at),
                PngChunk.bytes("pHYs", perMetre == 0 ? null : density),
                PngChunk.bytes("eXIf", metadata.exif()),
                PngChunk.bytes("iTXt", xmp == null ? null : Bytes.join(Bytes.latin1(XMP), new byte[4], xmp)),
                Objects.requireNonNullElse(metadata.pngText(), new byte[0]),
                Arrays.copyOfRange(file, at, file.length));
    }
}
