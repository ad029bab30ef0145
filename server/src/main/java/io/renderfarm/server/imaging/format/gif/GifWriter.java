package io.renderfarm.server.imaging.format.gif;

import io.renderfarm.server.imaging.codec.Region;
import io.renderfarm.server.imaging.picture.Picture;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes a GIF a frame at a time, holding no more than three. Each frame stores only what changed. A pixel that is less
 * than half opaque becomes transparent.
 */
public final class GifWriter {
    private final GifBlocks blocks;
    private final GifColours colours = new GifColours();

    /** What the canvas is meant to show, before its colours were reduced, or null before the first frame. */
    private @Nullable Picture meant;

    /** What it does show, with 0 where it is clear. */
    private int[] shown = new int[0];

    /** A frame waits for the next, which decides how much of it must be cleared away. */
    private @Nullable Picture waiting;

    private @Nullable ByteBuffer waitingPalette;
    private boolean startsWithAlpha;
    private long elapsedMillis;
    private long writtenCentis;

    /** Writes a GIF that runs {@code plays} times or, for 0, for ever. */
    public GifWriter(OutputStream stream, int plays) {
        blocks = new GifBlocks(stream, plays);
    }

    /** Adds a frame of the first one's size. GIF counts in hundredths of a second; rounding errors do not add up. */
    public void add(Picture frame, int delayMillis) throws IOException, InterruptedException {
        add(frame, delayMillis, null);
    }

    /** Adds a frame that was resampled from one with this palette, of red, green and blue bytes, and may keep to it. */
    public void add(Picture frame, int delayMillis, @Nullable ByteBuffer palette)
            throws IOException, InterruptedException {
        Picture next = withHardAlpha(frame);
        if (waiting == null) {
            startsWithAlpha = next.hasAlpha();
        } else if (!next.size().equals(waiting.size())) {
            throw new IllegalArgumentException("a frame of " + next.size() + " follows one of " + waiting.size());
        } else {
            write(waiting, next.hasAlpha() ? next.argb() : null);
        }
        waiting = next;
        waitingPalette = palette != null && palette.hasRemaining() ? palette : null;
        elapsedMillis += delayMillis;
    }

    /** Writes the last frame and the end of the file, and leaves the stream open. */
    public void finish() throws IOException, InterruptedException {
        if (waiting != null) {
            // Some players carry the canvas over to the next run, where it must not show through.
            write(waiting, meant != null && startsWithAlpha ? new int[shown.length] : null);
            waiting = null;
            blocks.finish();
        }
    }

    /** Takes the next frame's pixels if some of them are transparent. */
    private void write(Picture frame, int @Nullable [] next) throws IOException, InterruptedException {
        int[] wanted = frame.argb();
        Picture before = meant != null ? meant : frame.with(new int[wanted.length], true);
        shown = meant != null ? shown : new int[wanted.length];

        Region changed = meant == null ? Region.whole(frame) : Region.changed(before, frame);
        boolean seeThrough = frame.hasAlpha() || next != null;
        int[] reduced = colours.reduce(
                changed.of(frame).argb(),
                changed.of(before).argb(),
                changed.size().width(),
                seeThrough,
                waitingPalette);
        int[] after = shown.clone();
        for (int i = 0; i < reduced.length; i++) {
            int at = offset(changed, i, frame.width());
            // A pixel stays if it is already as near as the new palette gets.
            boolean stays = reduced[i] == 0
                    || (waitingPalette != null
                            && after[at] != 0
                            && GifColours.distance(after[at], wanted[at])
                                    <= GifColours.distance(reduced[i], wanted[at]));
            after[at] = stays ? after[at] : reduced[i];
        }

        // The frame must also span whatever the next one needs cleared.
        int[] marked = shown.clone();
        boolean clears = false;
        for (int i = 0; next != null && i < next.length; i++) {
            if (next[i] == 0 && after[i] != 0) {
                marked[i] = 0;
                clears = true;
            }
        }
        Region region = meant == null ? changed : Region.changed(frame.with(marked, true), frame.with(after, true));
        long delay = Math.min(0xffff, (elapsedMillis + 5) / 10 - writtenCentis);
        writtenCentis = (elapsedMillis + 5) / 10;
        blocks.add(
                region,
                region.of(frame.with(shown, true)).argb(),
                region.of(frame.with(after, true)).argb(),
                (int) delay,
                clears);

        int[] remaining = clears ? wanted.clone() : wanted;
        for (int i = 0; clears && i < region.size().pixels(); i++) {
            after[offset(region, i, frame.width())] = 0;
            remaining[offset(region, i, frame.width())] = 0;
        }
        shown = after;
        meant = frame.with(remaining, true);
    }

    /** Where a region's {@code i}th pixel lies in a picture of this width. */
    private static int offset(Region region, int i, int width) {
        return (region.y() + i / region.size().width()) * width
                + region.x()
                + i % region.size().width();
    }

    private static Picture withHardAlpha(Picture frame) {
        if (!frame.hasAlpha()) {
            return frame;
        }
        int[] pixels = Arrays.stream(frame.argb())
                .map(pixel -> pixel < 0 ? pixel | 0xff000000 : 0)
                .toArray();
        return frame.with(pixels, true).trimAlpha();
    }
}
