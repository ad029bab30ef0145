package io.renderfarm.server.imaging.codec;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.container.FramePlacement;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Plays a GIF's or a WebP's frames on a canvas. As in browsers, what is cleared becomes transparent. */
public abstract class AnimationDecoder implements Decoder {
    private final Header header;
    private final Size size;
    private final int backdrop;

    /** The canvas. It is made for the first frame, as no memory has been granted before. */
    private int[] argb = new int[0];

    private int[] saved = new int[0];
    private @Nullable FramePlacement last;
    private int index;

    protected AnimationDecoder(PictureFile file, int backdrop) {
        header = file.header().orElseThrow();
        size = header.stored();
        this.backdrop = backdrop;
    }

    /** Calls {@link #begin} for a frame, and then {@link #draw} for each of its rows. */
    protected abstract void play(int frame) throws RenderException, InterruptedException;

    @Override
    public Header header() {
        return header;
    }

    /** The canvas and the copy that a frame may ask to be restored. */
    @Override
    public Footprint footprint(Size wanted) {
        return new Footprint(8 * size.pixels(), 0);
    }

    @Override
    public void next(Size wanted, RowSink sink) throws RenderException, InterruptedException {
        if (index == 0) {
            argb = new int[Math.toIntExact(size.pixels())];
            Arrays.fill(argb, backdrop);
        }
        play(index++);
        sink.addWhole(
                new Picture(size.width(), size.height(), argb, true).trimAlpha(),
                ColourProfile.needed(header.profile(), 3));
    }

    /** Disposes of the frame before, and makes ready for the rows of the next. */
    protected void begin(FramePlacement next) {
        if (last != null && last.disposal() == FramePlacement.Disposal.RESTORE) {
            System.arraycopy(saved, 0, argb, 0, argb.length);
        } else if (last != null && last.disposal() == FramePlacement.Disposal.CLEAR && visibleWidth(last) > 0) {
            for (int y = last.y();
                    y < Math.min(size.height(), last.y() + last.size().height());
                    y++) {
                int from = y * size.width() + last.x();
                Arrays.fill(argb, from, from + visibleWidth(last), 0);
            }
        }
        if (next.disposal() == FramePlacement.Disposal.RESTORE) {
            saved = saved.length == 0 ? new int[argb.length] : saved;
            System.arraycopy(argb, 0, saved, 0, argb.length);
        }
        last = next;
    }

    /** Draws one row of the frame that was begun. */
    protected void draw(int row, int[] pixels, int offset) {
        FramePlacement place = requireNonNull(last);
        if (place.y() + row >= size.height()) {
            return;
        }
        int to = (place.y() + row) * size.width() + place.x();
        for (int x = 0, width = visibleWidth(place); x < width; x++) {
            argb[to + x] = place.blends() ? over(pixels[offset + x], argb[to + x]) : pixels[offset + x];
        }
    }

    private int visibleWidth(FramePlacement place) {
        return Math.min(place.size().width(), size.width() - place.x());
    }

    private static int over(int top, int bottom) {
        int alpha = top >>> 24;
        if (alpha == 255 || alpha == 0) {
            return alpha == 0 ? bottom : top;
        }
        int above = alpha * 255;
        int below = (bottom >>> 24) * (255 - alpha);
        int total = above + below;
        int result = ((total + 127) / 255) << 24;
        for (int shift = 0; shift < 24; shift += 8) {
            result |= (((top >> shift & 255) * above + (bottom >> shift & 255) * below + total / 2) / total) << shift;
        }
        return result;
    }
}
