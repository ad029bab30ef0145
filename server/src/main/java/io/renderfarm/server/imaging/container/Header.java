package io.renderfarm.server.imaging.container;

import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a picture before it is decoded.
 *
 * @param stored the size as the file holds it, before orientation
 * @param profile the embedded ICC profile
 * @param bytesPerPixel of its decoded samples, at most
 * @param streams whether rows can be decoded from top to bottom without holding the whole picture
 * @param delays each frame's time in milliseconds, or empty for a still picture
 * @param plays how often an animation runs, with 0 for ever
 * @param unread what else the file holds that no engine decodes, as a note for users
 */
public record Header(
        Size stored,
        Orientation orientation,
        byte @Nullable [] profile,
        Metadata metadata,
        int bytesPerPixel,
        boolean streams,
        List<Integer> delays,
        int plays,
        @Nullable String unread) {
    public static final String FURTHER_PAGES = "only the first page of a file with several was kept";

    /** A still picture that is turned as its EXIF says. */
    static Header still(Size stored, byte @Nullable [] profile, Metadata metadata, int bytesPerPixel, boolean streams) {
        return new Header(
                stored, metadata.orientation(), profile, metadata, bytesPerPixel, streams, List.of(), 1, null);
    }

    Header animated(List<Integer> frameDelays, int times) {
        return new Header(stored, orientation, profile, metadata, bytesPerPixel, streams, frameDelays, times, unread);
    }

    Header withUnread(@Nullable String note) {
        return new Header(stored, orientation, profile, metadata, bytesPerPixel, streams, delays, plays, note);
    }

    public Size upright() {
        return orientation.turn(stored);
    }

    public int frames() {
        return Math.max(1, delays.size());
    }

    /** The size of all decoded samples of one frame. */
    public long sampleBytes() {
        return stored.pixels() * bytesPerPixel;
    }
}
