package io.renderfarm.server.imaging.codec;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;

/** A rectangle of a picture. */
public record Region(int x, int y, Size size) {
    public static Region whole(Picture picture) {
        return new Region(0, 0, picture.size());
    }

    /** The smallest that holds every pixel in which two pictures of one size differ: one pixel if there is none. */
    public static Region changed(Picture before, Picture after) {
        int width = after.width();
        int left = width;
        int right = 0;
        int top = -1;
        int bottom = 0;
        for (int y = 0, row = 0; y < after.height(); y++, row += width) {
            int first = Arrays.mismatch(before.argb(), row, row + width, after.argb(), row, row + width);
            if (first >= 0) {
                int end = width;
                while (end > right && before.argb()[row + end - 1] == after.argb()[row + end - 1]) {
                    end--;
                }
                left = Math.min(left, first);
                right = end;
                top = top < 0 ? y : top;
                bottom = y + 1;
            }
        }
        return top < 0 ? new Region(0, 0, new Size(1, 1)) : new Region(left, top, new Size(right - left, bottom - top));
    }

    /** Grown to the left and up until its corner is at even coordinates. */
    public Region evenCorner() {
        return new Region(x & ~1, y & ~1, new Size(size.width() + (x & 1), size.height() + (y & 1)));
    }

    public Picture of(Picture picture) {
        return picture.crop(x, y, size);
    }
}
