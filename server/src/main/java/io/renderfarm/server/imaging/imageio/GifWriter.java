package io.renderfarm.server.imaging.imageio;

import io.renderfarm.server.imaging.codec.Region;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a GIF a frame at a time, holding no more than two. Each frame has its own palette and stores only what
 * changed. A pixel that is less than half opaque becomes transparent.
 */
public final class GifWriter implements Closeable {
    private static final String FORMAT = "javax_imageio_gif_image_1.0";

    private final ImageWriter writer = ImageIoCodecs.writer("gif");
    private final ImageOutputStream out;
    private final int plays;

    /** What is on the canvas, or null if that is clear. */
    private @Nullable Picture shown;

    /** A frame waits for the next, which decides whether it must be cleared away. */
    private @Nullable Picture waiting;

    private long elapsedMillis;
    private long writtenCentis;
    private boolean started;

    /** Writes a GIF that runs {@code plays} times or, for 0, for ever. Closing it leaves the stream open. */
    public GifWriter(OutputStream stream, int plays) throws IOException {
        this.plays = plays;
        out = new MemoryCacheImageOutputStream(stream);
        writer.setOutput(out);
        writer.prepareWriteSequence(null);
    }

    /** Adds a frame of the first one's size. GIF counts in hundredths of a second; rounding errors do not add up. */
    public void add(Picture frame, int delayMillis) throws IOException {
        Picture next = withHardAlpha(frame);
        if (waiting != null) {
            if (!next.size().equals(waiting.size())) {
                throw new IllegalArgumentException("a frame of " + next.size() + " follows one of " + waiting.size());
            }
            write(waiting, uncovers(waiting, next));
        }
        waiting = next;
        elapsedMillis += delayMillis;
    }

    @Override
    public void close() throws IOException {
        try (out) {
            if (waiting != null) {
                // Some players carry the canvas over to the next run, where it must not show through.
                write(waiting, started && waiting.hasAlpha());
                waiting = null;
                writer.endWriteSequence();
            }
        } finally {
            writer.dispose();
        }
    }

    private void write(Picture frame, boolean clearAfter) throws IOException {
        Region region = shown == null || clearAfter ? Region.whole(frame) : Region.changed(shown, frame);
        int[] pixels = region.of(frame).argb();
        if (shown != null) {
            int[] before = region.of(shown).argb();
            int[] after = pixels;
            pixels = new int[after.length];
            Arrays.setAll(pixels, i -> before[i] == after[i] ? 0 : after[i]);
        }
        // Some decoders clear to the background colour unless the frame has a transparent index.
        boolean transparent = clearAfter || Arrays.stream(pixels).anyMatch(pixel -> pixel == 0);
        BufferedImage image = image(Palette.reduce(pixels, region.size().width(), transparent), region.size());
        ImageWriteParam param = writer.getDefaultWriteParam();
        param.setProgressiveMode(ImageWriteParam.MODE_DISABLED);
        IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), param);
        metadata.mergeTree(FORMAT, describe(region, transparent, clearAfter));
        writer.writeToSequence(new IIOImage(image, null, metadata), param);
        out.flush();
        shown = clearAfter ? null : frame;
        started = true;
    }

    private IIOMetadataNode describe(Region region, boolean transparent, boolean clearAfter) {
        long delay = Math.min(0xffff, (elapsedMillis + 5) / 10 - writtenCentis);
        writtenCentis = (elapsedMillis + 5) / 10;
        IIOMetadataNode root = new IIOMetadataNode(FORMAT);
        child(
                root,
                "ImageDescriptor",
                Map.of(
                        "imageLeftPosition", region.x(),
                        "imageTopPosition", region.y(),
                        "imageWidth", region.size().width(),
                        "imageHeight", region.size().height(),
                        "interlaceFlag", false));
        child(
                root,
                "GraphicControlExtension",
                Map.of(
                        "disposalMethod",
                        clearAfter ? "restoreToBackgroundColor" : "doNotDispose",
                        "userInputFlag",
                        false,
                        "transparentColorFlag",
                        transparent,
                        "transparentColorIndex",
                        0,
                        "delayTime",
                        delay));
        if (!started && plays != 1) {
            int repeats = Math.min(0xffff, Math.max(0, plays - 1));
            child(
                            child(root, "ApplicationExtensions", Map.of()),
                            "ApplicationExtension",
                            Map.of("applicationID", "NETSCAPE", "authenticationCode", "2.0"))
                    .setUserObject(new byte[] {1, (byte) repeats, (byte) (repeats >> 8)});
        }
        return root;
    }

    private static IIOMetadataNode child(IIOMetadataNode parent, String name, Map<String, Object> attributes) {
        IIOMetadataNode node = new IIOMetadataNode(name);
        attributes.forEach((key, value) -> node.setAttribute(key, value.toString()));
        parent.appendChild(node);
        return node;
    }

    private static BufferedImage image(Palette.Indexed indexed, Size size) {
        IndexColorModel colours = new IndexColorModel(
                8, indexed.colours().length, indexed.colours(), 0, false, -1, DataBufferByte.TYPE_BYTE);
        DataBufferByte indexes = new DataBufferByte(indexed.indexes(), indexed.indexes().length);
        return new BufferedImage(
                colours,
                Raster.createInterleavedRaster(
                        indexes, size.width(), size.height(), size.width(), 1, new int[] {0}, null),
                false,
                null);
    }

    private static Picture withHardAlpha(Picture frame) {
        if (!frame.hasAlpha()) {
            return frame;
        }
        int[] pixels = Arrays.stream(frame.argb())
                .map(pixel -> pixel < 0 ? pixel | 0xff000000 : 0)
                .toArray();
        return new Picture(frame.width(), frame.height(), pixels, true).trimAlpha();
    }

    private static boolean uncovers(Picture frame, Picture next) {
        return next.hasAlpha()
                && IntStream.range(0, next.argb().length).anyMatch(i -> next.argb()[i] == 0 && frame.argb()[i] != 0);
    }
}
