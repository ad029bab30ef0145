package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a PNG's chunks. Decoders get only those that make pixels, with their checksums verified. */
final class PngFile {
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

    static PictureFile parse(ByteBuffer data) throws RenderException {
        Size size = Damage.checkedSize(Format.PNG, Bytes.u32(data, 16), Bytes.u32(data, 20));
        int bytesPerPixel = CHANNELS[Bytes.u8(data, COLOUR_TYPE_AT) & 7] * (Bytes.u8(data, DEPTH_AT) == 16 ? 2 : 1);
        PngFile png = new PngFile();
        png.readChunks(data);
        Metadata metadata = Metadata.of(
                png.exif, png.xmp, null, png.credits.size() == 0 ? null : png.credits.toByteArray(), png.density);
        byte[] profile = png.colour.profile(png.profile, png.exif, (data.get(COLOUR_TYPE_AT) & 2) == 0);
        Header header = Header.still(size, profile, metadata, bytesPerPixel, Bytes.u8(data, 28) == 0)
                .withNotes(png.animated ? List.of("only the first frame of an animated PNG was kept") : List.of());
        return new PictureFile.Plain(Format.PNG, Optional.of(header), png.stream);
    }

    private void readChunks(ByteBuffer data) throws RenderException {
        stream.add(data.slice(0, SIGNATURE));
        int pixelsFrom = 0;
        int pixelsTo = 0;
        for (int at = SIGNATURE; pixelsTo == 0 || (at <= data.limit() - 8 && !Bytes.has(data, at + 4, "IEND")); ) {
            String type = Bytes.text(data, at + 4, 4);
            long length = Bytes.u32(data, at) + 12;
            if (pixelsTo > 0 && !type.equals("IDAT") && length > data.limit() - at) {
                break;
            }
            ByteBuffer chunk = Bytes.slice(data, at, length);
            if (type.equals("IDAT")) {
                verify(chunk, type);
                pixelsFrom = pixelsTo == 0 ? at : pixelsFrom;
                pixelsTo = at + chunk.limit();
            } else if (pixelsTo == 0 && (type.equals("IHDR") || type.equals("PLTE") || type.equals("tRNS"))) {
                verify(chunk, type);
                boolean keyedGray = type.equals("tRNS")
                        && data.get(COLOUR_TYPE_AT) == 0
                        && data.get(DEPTH_AT) < 8
                        && stream.size() == 2;
                stream.add(keyedGray ? grayAsPalette(data, chunk.getShort(8)) : chunk);
            } else if (PngColour.takes(type)) {
                if (pixelsTo == 0 && isIntact(chunk)) {
                    colour.add(type, chunk.slice(8, chunk.limit() - 12));
                }
            } else {
                readAncillary(type, chunk);
            }
            at += chunk.limit();
        }
        stream.add(data.slice(pixelsFrom, pixelsTo - pixelsFrom));
        stream.add(ByteBuffer.wrap(chunk("IEND", new byte[0])));
    }

    /** The JDK overlooks the transparent level of gray under 8 bits. The same pixels read right as a palette. */
    private ByteBuffer grayAsPalette(ByteBuffer data, int transparent) {
        byte[] header = Bytes.rest(data.slice(SIGNATURE + 8, 13), 0);
        header[COLOUR_TYPE_AT - SIGNATURE - 8] = 3;
        stream.set(1, ByteBuffer.wrap(chunk("IHDR", header)));
        int levels = 1 << Math.max(1, data.get(DEPTH_AT));
        byte[] colours = new byte[3 * levels];
        byte[] alphas = new byte[levels];
        for (int level = 0; level < levels; level++) {
            Arrays.fill(colours, 3 * level, 3 * level + 3, (byte) (level * 255 / (levels - 1)));
            alphas[level] = (byte) (level == transparent ? 0 : 255);
        }
        return ByteBuffer.wrap(Bytes.join(chunk("PLTE", colours), chunk("tRNS", alphas)));
    }

    private void readAncillary(String type, ByteBuffer chunk) {
        ByteBuffer body = chunk.slice(8, chunk.limit() - 12);
        switch (type) {
            case "acTL" -> animated = body.limit() >= 4 && body.getInt(0) > 1;
            // Browsers ignore a ratio that has no unit.
            case "pHYs" ->
                density = body.limit() == 9 && body.get(8) == 1 && isIntact(chunk)
                        ? Density.perMetre(body.getInt(0), body.getInt(4))
                        : density;
            case "eXIf" -> exif = Exif.withoutPrefix(body);
            case "iCCP" -> profile = profile != null ? profile : inflate(body, afterZero(body, 0) + 1);
            case "iTXt", "tEXt", "zTXt" -> {
                if (type.equals("iTXt") && xmp == null && Bytes.has(body, 0, XMP)) {
                    int text = afterZero(body, afterZero(body, XMP.length() + 2));
                    xmp = Bytes.has(body, XMP.length(), "\0") ? Bytes.rest(body, text) : inflate(body, text);
                } else if (CREDITS.stream().anyMatch(keyword -> Bytes.has(body, 0, keyword))) {
                    credits.writeBytes(chunk(type, Bytes.rest(body, 0)));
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

    private static void verify(ByteBuffer chunk, String type) throws RenderException {
        if (!isIntact(chunk)) {
            throw Damage.of(Format.PNG, "the checksum of a chunk (" + type + ") is wrong");
        }
    }

    private static boolean isIntact(ByteBuffer chunk) {
        return checksum(chunk) == chunk.getInt(chunk.limit() - 4);
    }

    private static int checksum(ByteBuffer chunk) {
        CRC32 crc = new CRC32();
        crc.update(chunk.slice(4, chunk.limit() - 8));
        return (int) crc.getValue();
    }

    static byte[] withMetadata(byte[] file, Metadata metadata) {
        ByteBuffer data = ByteBuffer.wrap(file);
        int at = AFTER_HEADER;
        while (!Bytes.has(data, at + 4, "IDAT") && !Bytes.has(data, at + 4, "pHYs")) {
            at += 12 + data.getInt(at);
        }
        int after = Bytes.has(data, at + 4, "pHYs") ? at + 12 + data.getInt(at) : at;
        int perMetre = metadata.density().pixelsPerMetre();
        if (after == at && perMetre == 0 && metadata.parts() == 0) {
            return file;
        }
        byte[] density = ByteBuffer.allocate(9)
                .putInt(perMetre)
                .putInt(perMetre)
                .put((byte) 1)
                .array();
        byte[] xmp = metadata.xmp();
        return Bytes.join(
                Arrays.copyOf(file, at),
                chunk("pHYs", perMetre == 0 ? null : density),
                chunk("eXIf", metadata.exif()),
                chunk("iTXt", xmp == null ? null : Bytes.join(Bytes.latin1(XMP), new byte[4], xmp)),
                Objects.requireNonNullElse(metadata.pngText(), new byte[0]),
                Arrays.copyOfRange(file, after, file.length));
    }

    static byte[] chunk(String type, byte @Nullable [] body) {
        if (body == null) {
            return new byte[0];
        }
        ByteBuffer chunk = ByteBuffer.allocate(body.length + 12)
                .putInt(body.length)
                .put(Bytes.latin1(type))
                .put(body);
        return chunk.putInt(checksum(chunk)).array();
    }
}
