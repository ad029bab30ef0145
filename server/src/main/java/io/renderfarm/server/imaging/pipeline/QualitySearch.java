package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;

/** Finds the highest quality at which a file fits in a number of bytes. */
final class QualitySearch {
    /** About how much the logarithm of a file's size falls with each step of quality. */
    private static final double USUAL_SLOPE = 0.02;

    /** After so many guesses it halves the range, which bounds the encodes whatever the sizes do. */
    private static final int GUESSES = 5;

    interface Trial {
        byte[] encode(int quality) throws RenderException, InterruptedException;
    }

    private QualitySearch() {}

    /** The file at a quality that fits, while the next higher does not. It starts from one that is known to be too high. */
    static byte[] best(Format format, int mostBytes, int tooHigh, int tooLarge, Trial trial)
            throws RenderException, InterruptedException {
        byte[] fitting = null;
        int low = 0;
        int high = tooHigh;
        int highBytes = tooLarge;
        for (int turn = 0; high - low > 1; turn++) {
            double slope =
                    fitting == null ? USUAL_SLOPE : StrictMath.log((double) highBytes / fitting.length) / (high - low);
            double guess =
                    turn < GUESSES ? high - StrictMath.log((double) highBytes / mostBytes) / slope : (low + high) / 2.0;
            int quality = (int) Math.max(low + 1, Math.min(high - 1, guess));
            byte[] file = trial.encode(quality);
            if (file.length <= mostBytes) {
                low = quality;
                fitting = file;
            } else {
                high = quality;
                highBytes = file.length;
            }
        }
        if (fitting == null) {
            throw refusal(format, highBytes, mostBytes, "even at quality 1");
        }
        return fitting;
    }

    static RenderException refusal(Format format, int bytes, int mostBytes, String why) {
        return new RenderException(
                Cause.TOO_LARGE,
                "the " + format + " output takes " + bytes + " bytes, over the max-file-size of " + mostBytes + ", "
                        + why + "; allow more, or make the picture smaller");
    }
}
