package io.renderfarm.client.job.scene;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Frame numbers as render managers write them: {@code 1-240}, {@code 1-240x5}, {@code 2,4,10-20}. */
public final class FrameRange {
    private static final Pattern PART =
            Pattern.compile("(\\d{1,9})(?:\\s*-\\s*(\\d{1,9})(?:\\s*[xX]\\s*(\\d{1,9}))?)?");

    private FrameRange() {}

    /** The frames in rising order, each once. Throws {@link IllegalArgumentException} for any outside {@code first} to {@code last}. */
    public static int[] parse(String text, int first, int last) {
        BitSet frames = new BitSet();
        for (String part : text.split(",", -1)) {
            Matcher range = PART.matcher(part.strip());
            if (!range.matches()) {
                throw new IllegalArgumentException(
                        "'" + part + "' is not a frame or a range; write 1-240, 1-240x5 or 2,4,10-20");
            }
            int from = Integer.parseInt(range.group(1));
            int to = range.group(2) == null ? from : Integer.parseInt(range.group(2));
            int step = range.group(3) == null ? 1 : Integer.parseInt(range.group(3));
            if (to < from || step < 1) {
                throw new IllegalArgumentException("'" + part + "' must run upwards, in steps of 1 or more");
            }
            if (from < first || to > last) {
                throw new IllegalArgumentException(
                        "'" + part + "' reaches outside the scene, whose 'frames' are " + first + " to " + last);
            }
            for (int frame = from; frame <= to; frame += step) {
                frames.set(frame);
            }
        }
        return frames.stream().toArray();
    }

    /** A frame lasts until the next that was chosen, so that every fifth frame plays at the scene's pace. */
    public static int hold(int[] frames, int index) {
        int next = Math.min(index + 1, frames.length - 1);
        return next == 0 ? 1 : frames[next] - frames[next - 1];
    }
}
