package io.renderfarm.server.imaging.codec;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import org.jspecify.annotations.Nullable;

/** Takes a decoded picture, row by row from the top. */
public interface RowSink {
    /**
     * What the rows will be.
     *
     * @param shrink how many stored pixels each pixel stands for along a side, in a JPEG that was decoded smaller
     * @param profile the RGB profile that the colours are still in, or null for sRGB. Converting them after they are
     *     scaled down is far cheaper.
     */
    record Grid(
            Size size,
            int shrink,
            boolean hasAlpha,
            @Nullable ColourProfile profile) {}

    void begin(Grid grid);

    /** Whether RGB of any depth is to arrive in its own profile, if an output can keep that. */
    default boolean keepsProfile() {
        return false;
    }

    void add(int[] argb, int offset);

    /** Begins a picture that is at hand, and takes all its rows. */
    default void addWhole(Picture picture, @Nullable ColourProfile profile) {
        begin(new Grid(picture.size(), 1, picture.hasAlpha(), profile));
        for (int y = 0; y < picture.height(); y++) {
            add(picture.argb(), y * picture.width());
        }
    }

    /** Takes a row of red, green and blue bytes, which spares the commonest pictures a conversion. */
    void addRgb(byte[] rgb, int offset);
}
