package io.renderfarm.server.imaging.format.webp;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.FramePlacement;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Exif;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A WebP file. Each frame of an animation is a still picture of its own, so engines decode only those.
 *
 * @param frames empty unless the file is laid out as an animation
 */
public record WebpFile(Optional<Header> header, Image first, List<Frame> frames) implements PictureFile {
    /** One frame of an animation. */
    public record Frame(FramePlacement placement, Image image) {
        public WebpFile asStill() {
            return new WebpFile(Optional.of(Header.still(image.size, null, Metadata.NONE, 4, false)), image, List.of());
        }
    }

    /** The chunks of one still picture: an optional alpha plane, and then its colours. */
    record Image(Size size, boolean hasAlpha, List<Riff.Chunk> chunks) {
        static Image of(List<Riff.Chunk> among) throws RenderException {
            List<Riff.Chunk> alpha = List.of();
            for (Riff.Chunk chunk : among) {
                ByteBuffer body = chunk.body();
                if (chunk.type().equals("ALPH")) {
                    alpha = List.of(chunk);
                } else if (chunk.type().equals("VP8L")) {
                    int bits = body.getInt(1);
                    return new Image(
                            new Size((bits & 0x3fff) + 1, (bits >> 14 & 0x3fff) + 1),
                            (bits >> 28 & 1) != 0,
                            List.of(chunk));
                } else if (chunk.type().equals("VP8 ")) {
                    Size size =
                            Damage.checkedSize(Format.WEBP, Bytes.u16(body, 6) & 0x3fff, Bytes.u16(body, 8) & 0x3fff);
                    return new Image(
                            size, !alpha.isEmpty(), alpha.isEmpty() ? List.of(chunk) : List.of(alpha.get(0), chunk));
                }
            }
            throw Damage.of(Format.WEBP, "it holds no picture");
        }

        boolean isLossless() {
            return chunks.get(0).type().equals("VP8L");
        }

        byte[] bytes() {
            return Bytes.join(chunks.stream().map(Riff.Chunk::bytes).toArray(byte[][]::new));
        }
    }

    public static WebpFile parse(ByteBuffer data) throws RenderException {
        List<Riff.Chunk> chunks = Riff.chunksOfFile(data);
        byte[] block = find(chunks, "EXIF");
        byte[] exif = block == null ? null : Exif.withoutPrefix(ByteBuffer.wrap(block));
        Metadata metadata = Metadata.of(exif, find(chunks, "XMP "), null, null, Density.NONE);
        byte[] embedded = find(chunks, "ICCP");
        byte[] profile = embedded != null ? embedded : Exif.profile(Exif.read(exif));
        List<Frame> frames = new ArrayList<>();
        List<Integer> delays = new ArrayList<>();
        int plays = 0;
        for (Riff.Chunk chunk : chunks) {
            if (chunk.type().equals("ANIM")) {
                plays = Bytes.u16(chunk.body(), 4);
            } else if (chunk.type().equals("ANMF")) {
                frames.add(frame(chunk.body()));
                delays.add(Riff.u24(chunk.body(), 12));
            }
        }
        if (frames.isEmpty()) {
            Image image = Image.of(chunks);
            Header header = Header.still(image.size, profile, metadata, 4, false)
                    .coded(new Header.Coding(image.isLossless(), List.of()));
            return new WebpFile(Optional.of(header), image, frames);
        } else if (!chunks.get(0).type().equals("VP8X")) {
            throw Damage.of(Format.WEBP, "its animation has no canvas");
        }
        Size canvas = new Size(
                Riff.u24(chunks.get(0).body(), 4) + 1, Riff.u24(chunks.get(0).body(), 7) + 1);
        for (Frame frame : frames) {
            if (frame.image.size.width() > canvas.width() || frame.image.size.height() > canvas.height()) {
                throw Damage.of(Format.WEBP, "a frame is larger than its canvas");
            }
        }
        Header.Coding coding =
                new Header.Coding(frames.stream().allMatch(frame -> frame.image.isLossless()), List.of());
        Header header = Header.still(canvas, profile, metadata, 4, false)
                .animated(delays, plays)
                .coded(coding);
        return new WebpFile(Optional.of(header), frames.get(0).image, frames);
    }

    private static Frame frame(ByteBuffer body) throws RenderException {
        Image image = Image.of(Riff.chunks(body, 16));
        int flags = Bytes.u8(body, 15);
        FramePlacement.Disposal disposal =
                (flags & 1) == 0 ? FramePlacement.Disposal.KEEP : FramePlacement.Disposal.CLEAR;
        return new Frame(
                new FramePlacement(
                        2 * Riff.u24(body, 0), 2 * Riff.u24(body, 3), image.size, (flags & 2) == 0, disposal),
                image);
    }

    private static byte @Nullable [] find(List<Riff.Chunk> chunks, String type) {
        for (Riff.Chunk chunk : chunks) {
            if (chunk.type().equals(type)) {
                return Bytes.rest(chunk.body(), 0);
            }
        }
        return null;
    }

    @Override
    public Format format() {
        return Format.WEBP;
    }

    /** The first picture alone, with no profile for a decoder to apply a second time. */
    @Override
    public List<ByteBuffer> stream() {
        byte[] extended = first.hasAlpha ? Riff.extendedHeader(Riff.HAS_ALPHA, first.size) : new byte[0];
        return List.of(ByteBuffer.wrap(Riff.file(extended, first.bytes())));
    }

    /** The first picture's alpha, a byte for each pixel, if the file holds it uncompressed. */
    public Optional<byte[]> uncompressedAlpha() {
        ByteBuffer body = first.chunks.get(0).body();
        if (first.chunks.size() == 1 || body.limit() <= first.size.pixels() || (body.get(0) & 3) != 0) {
            return Optional.empty();
        }
        int filter = body.get(0) >> 2 & 3;
        int width = first.size.width();
        byte[] alpha = Bytes.rest(body.slice(1, (int) first.size.pixels()), 0);
        for (int i = 1; filter != 0 && i < alpha.length; i++) {
            int left = alpha[i - 1] & 255;
            int above = i < width ? left : alpha[i - width] & 255;
            int predicted = filter == 1 ? left : above;
            if (i < width || i % width == 0) {
                predicted = above;
            } else if (filter == 3) {
                predicted = Levels.clamp(left + above - (alpha[i - width - 1] & 255));
            }
            alpha[i] = (byte) (alpha[i] + predicted);
        }
        return Optional.of(alpha);
    }
}
