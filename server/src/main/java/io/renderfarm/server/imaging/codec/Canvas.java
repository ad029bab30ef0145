package io.renderfarm.server.imaging.codec;

import static java.util.Objects.requireNonNull;

import io.renderfarm.server.imaging.container.FramePlacement;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The picture that an animation's frames are drawn on. As in browsers, what is cleared becomes transparent. */
final class Canvas {
    private final Size size;
    private final int[] argb;
    private int[] saved = new int[0];
    private @Nullable FramePlacement last;

    Canvas(Size size, int backdrop) {
        this.size = size;
        argb = new int[Math.toIntExact(size.pixels())];
        Arrays.fill(argb, backdrop);
    }

    /** The canvas and the copy that a frame may ask to be restored. */
    static Footprint footprint(Size size) {
        return new Footprint(8 * size.pixels(), 0);
    }

    /** Disposes of the frame before, and makes ready for the rows of the next. */
    void begin(FramePlacement next) {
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
    void draw(int row, int[] pixels, int offset) {
        FramePlacement place = requireNonNull(last);
        if (place.y() + row >= size.height()) {
            return;
        }
        int to = (place.y() + row) * size.width() + place.x();
        for (int x = 0, width = visibleWidth(place); x < width; x++) {
            argb[to + x] = place.blends() ? over(pixels[offset + x], argb[to + x]) : pixels[offset + x];
        }
    }

    void showTo(RowSink sink, byte @Nullable [] profile) {
        sink.begin(new RowSink.Grid(
                size,
                1,
                new Picture(size.width(), size.height(), argb, true).trimAlpha().hasAlpha(),
                ColourProfile.needed(profile, 3)));
        for (int y = 0; y < size.height(); y++) {
            sink.add(argb, y * size.width());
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
