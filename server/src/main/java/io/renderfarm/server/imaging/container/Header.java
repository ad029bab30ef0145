package io.renderfarm.server.imaging.container;

import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a picture before it is decoded.
 *
 * @param stored the size as the file holds it, before orientation
 * @param profile the embedded ICC profile, or one made for colours that the file declares in another way
 * @param bytesPerPixel of its decoded samples, at most
 * @param streams whether rows can be decoded from top to bottom without holding the whole picture
 * @param delays each frame's time in milliseconds, or empty for a still picture
 * @param plays how often an animation runs, with 0 for ever
 * @param notes what else the file holds that no engine decodes, as notes for users
 * @param coding what an output in the same format should keep to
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
        List<String> notes,
        Coding coding) {
    public static final String FURTHER_PAGES = "only the first page of a file with several was kept";
    public static final String MORE_PAGES = FURTHER_PAGES + "; --pages all takes every page";
    public static final String GAIN_MAP = "an HDR gain map was not kept, so the output is the SDR picture";
    public static final String MOTION_VIDEO = "the video of a motion photo was not kept";

    /**
     * How a source is coded.
     *
     * @param losslessWebp whether it is a WebP of which every frame is lossless
     * @param palettes for an animated GIF, each frame's red, green and blue bytes; else empty
     */
    public record Coding(boolean losslessWebp, List<ByteBuffer> palettes) {
        static final Coding PLAIN = new Coding(false, List.of());
    }

    /** A still picture that is turned as its metadata says. */
    public static Header still(
            Size stored, byte @Nullable [] profile, Metadata metadata, int bytesPerPixel, boolean streams) {
        return new Header(
                stored,
                metadata.orientation(),
                profile,
                metadata,
                bytesPerPixel,
                streams,
                List.of(),
                1,
                List.of(),
                Coding.PLAIN);
    }

    public Header animated(List<Integer> frameDelays, int times) {
        return new Header(
                stored, orientation, profile, metadata, bytesPerPixel, streams, frameDelays, times, notes, coding);
    }

    public Header alreadyTurned() {
        return new Header(
                stored, Orientation.UPRIGHT, profile, metadata, bytesPerPixel, streams, delays, plays, notes, coding);
    }

    public Header coded(Coding how) {
        return new Header(stored, orientation, profile, metadata, bytesPerPixel, streams, delays, plays, notes, how);
    }

    public Header withNotes(List<String> others) {
        return new Header(
                stored, orientation, profile, metadata, bytesPerPixel, streams, delays, plays, others, coding);
    }

    /** The size as it is shown: turned, and with square pixels. */
    public Size upright() {
        return orientation.turn(metadata.density().squared(stored));
    }

    public int frames() {
        return Math.max(1, delays.size());
    }

    /** The size of all decoded samples of one frame. */
    public long sampleBytes() {
        return stored.pixels() * bytesPerPixel;
    }
}
