package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.DeflaterOutputStream;

/** Puts an ICC profile into a file that has none. */
final class ProfileWriter {
    private static final String JPEG_PREFIX = "ICC_PROFILE\0";
    private static final int JPEG_PIECE = 0xffff - 4 - JPEG_PREFIX.length();
    private static final int PNG_HEADER = 33;
    private static final int WEBP_HAS_PROFILE = 0x20;

    private ProfileWriter() {}

    /** An AVIF comes back as it is: libvips has put the profile in. */
    static byte[] add(Format format, byte[] file, byte[] profile) throws RenderException {
        return switch (format) {
            case JPEG -> insert(file, JpegMarkers.afterSegment(ByteBuffer.wrap(file), 2), segments(profile));
            case PNG ->
                insert(
                        file,
                        PNG_HEADER,
                        PngFile.chunk("iCCP", Bytes.join(Bytes.latin1("ICC profile\0\0"), deflated(profile))));
            case WEBP -> webp(ByteBuffer.wrap(file), profile);
            default -> file;
        };
    }

    private static byte[] segments(byte[] profile) {
        int count = (profile.length - 1) / JPEG_PIECE + 1;
        ByteBuffer segments = ByteBuffer.allocate(profile.length + count * (6 + JPEG_PREFIX.length()));
        for (int i = 0; i < count; i++) {
            int length = Math.min(JPEG_PIECE, profile.length - i * JPEG_PIECE);
            segments.putShort((short) 0xffe2)
                    .putShort((short) (4 + JPEG_PREFIX.length() + length))
                    .put(Bytes.latin1(JPEG_PREFIX))
                    .put((byte) (i + 1))
                    .put((byte) count)
                    .put(profile, i * JPEG_PIECE, length);
        }
        return segments.array();
    }

    private static byte[] webp(ByteBuffer file, byte[] profile) throws RenderException {
        WebpFile parsed = WebpFile.parse(file);
        int flags = WEBP_HAS_PROFILE | (parsed.first().hasAlpha() ? Riff.HAS_ALPHA : 0);
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        for (Riff.Chunk chunk : Riff.chunksOfFile(file)) {
            if (chunk.type().equals("VP8X")) {
                flags |= chunk.body().get(0) & 255;
            } else {
                rest.writeBytes(chunk.bytes());
            }
        }
        return Riff.file(
                Riff.extendedHeader(flags, parsed.header().orElseThrow().stored()),
                Riff.chunk("ICCP", profile),
                rest.toByteArray());
    }

    private static byte[] deflated(byte[] bytes) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (DeflaterOutputStream zlib = new DeflaterOutputStream(out)) {
            zlib.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    private static byte[] insert(byte[] file, int at, byte[] piece) {
        return Bytes.join(Arrays.copyOf(file, at), piece, Arrays.copyOfRange(file, at, file.length));
    }
}
