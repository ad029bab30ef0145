package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.format.jpeg.JpegMarkers;

/** Counts a scan's units, and passes its restart markers. */
final class Restarts {

    private final CodedBits bits;
    private final int interval;
    private int left;
    private int passed;

    /** An interval of 0 means that there are none. */
    Restarts(CodedBits bits, int interval) {
        this.bits = bits;
        this.interval = interval == 0 ? Integer.MAX_VALUE : interval;
        left = this.interval;
    }

    /** Makes ready to read the next unit, and says whether decoding starts afresh with it. */
    boolean nextUnit() throws Declined {
        boolean due = left == 0;
        if (due) {
            Declined.unless(bits.finish() == JpegMarkers.RST + passed++ % 8, "a restart marker is missing");
            left = interval;
        }
        left--;
        bits.ensureUnit();
        return due;
    }
}
