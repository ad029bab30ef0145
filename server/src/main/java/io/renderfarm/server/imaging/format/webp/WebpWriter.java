package io.renderfarm.server.imaging.format.webp;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Joins still WebP files into an animation, one at a time, so that no encoder has to hold every frame's pixels. */
public final class WebpWriter {
    private static final byte REPLACES_CANVAS = 2;

    private final ByteArrayOutputStream frames = new ByteArrayOutputStream();
    private boolean hasAlpha;

    /** Adds a frame that replaces the canvas from {@code (x, y)}, which must both be even. */
    public void add(byte[] still, int x, int y, int delayMillis) throws RenderException {
        WebpFile.Image image = WebpFile.parse(ByteBuffer.wrap(still)).first();
        hasAlpha |= image.hasAlpha();
        byte[] place =
                Riff.u24s(x / 2, y / 2, image.size().width() - 1, image.size().height() - 1, delayMillis);
        frames.writeBytes(Riff.chunk("ANMF", Bytes.join(place, new byte[] {REPLACES_CANVAS}, image.bytes())));
    }

    /** The file, which runs {@code plays} times or, for 0, for ever. */
    public byte[] finish(Size canvas, int plays) {
        int times = Math.min(plays, 0xffff);
        return Riff.file(
                Riff.extendedHeader(Riff.HAS_ANIMATION | (hasAlpha ? Riff.HAS_ALPHA : 0), canvas),
                Riff.chunk("ANIM", new byte[] {0, 0, 0, 0, (byte) times, (byte) (times >> 8)}),
                frames.toByteArray());
    }

    public static byte[] withMetadata(byte[] file, Metadata metadata) throws RenderException {
        ByteBuffer data = ByteBuffer.wrap(file);
        WebpFile parsed = WebpFile.parse(data);
        int flags = (metadata.profile() == null ? 0 : Riff.HAS_PROFILE)
                | (metadata.exif() == null ? 0 : Riff.HAS_EXIF)
                | (metadata.xmp() == null ? 0 : Riff.HAS_XMP)
                | (parsed.first().hasAlpha() ? Riff.HAS_ALPHA : 0);
        ByteArrayOutputStream pictures = new ByteArrayOutputStream();
        for (Riff.Chunk chunk : Riff.chunksOfFile(data)) {
            if (chunk.type().equals("VP8X")) {
                flags |= chunk.body().get(0) & (Riff.HAS_ALPHA | Riff.HAS_ANIMATION);
            } else if (chunk.holdsPixels() || chunk.type().startsWith("AN")) {
                pictures.writeBytes(chunk.bytes());
            }
        }
        return Riff.file(
                Riff.extendedHeader(flags, parsed.header().orElseThrow().stored()),
                Riff.chunk("ICCP", metadata.profile()),
                pictures.toByteArray(),
                Riff.chunk("EXIF", metadata.exif()),
                Riff.chunk("XMP ", metadata.xmp()));
    }

    /** The file with nothing but its picture. libvips 8.14 adds EXIF of its own even when told to strip. */
    public static byte[] bare(byte[] still) throws RenderException {
        return WebpFile.parse(ByteBuffer.wrap(still)).stream().get(0).array();
    }
}
