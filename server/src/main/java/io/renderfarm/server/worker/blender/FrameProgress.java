package io.renderfarm.server.worker.blender;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads how far a frame is from what Cycles and EEVEE print. It is only shown, so a line that is not known does no harm. */
final class FrameProgress {
    private static final Pattern SAMPLES = Pattern.compile("(?:Sample|Rendering) (\\d{1,9}) ?/ ?([1-9]\\d{0,8})");
    private static final Pattern TILES = Pattern.compile("Rendered (\\d{1,9})/([1-9]\\d{0,8}) Tiles");

    private FrameProgress() {}

    /** From 0 to 1. */
    static Optional<Float> in(String line) {
        Matcher samples = SAMPLES.matcher(line);
        if (!samples.find()) {
            return Optional.empty();
        }
        float share = Float.parseFloat(samples.group(1)) / Float.parseFloat(samples.group(2));
        Matcher tiles = TILES.matcher(line);
        if (tiles.find()) {
            // A tile's last sample is printed once that tile counts as rendered.
            share = (Float.parseFloat(tiles.group(1)) + share % 1) / Float.parseFloat(tiles.group(2));
        }
        return Optional.of(Math.min(1, share));
    }
}
