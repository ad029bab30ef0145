package io.renderfarm.server.imaging.format.heif;

import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.colour.DeclaredColour;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the colours that an AV1 sequence header declares, which hold for an AVIF that has no {@code colr} box. */
final class Av1Colour {
    private static final int SEQUENCE_HEADER = 1;

    private final ByteBuffer data;
    private long bit;

    private Av1Colour(ByteBuffer data) {
        this.data = data;
    }

    /** The profile for a coded picture, or null for sRGB and where it does not say. */
    static byte @Nullable [] profile(ByteBuffer coded) {
        try {
            Av1Colour reader = new Av1Colour(coded);
            return reader.findSequenceHeader() && reader.skipToColours()
                    ? DeclaredColour.ofCodes(reader.take(8), reader.take(8), true, false)
                    : null;
        } catch (IndexOutOfBoundsException e) {
            return null;
        }
    }

    private boolean findSequenceHeader() {
        while (true) {
            int header = take(8);
            skipIf((header & 4) != 0, 8);
            boolean sized = (header & 2) != 0;
            long length = 0;
            for (int shift = 0, part = 0x80; sized && part >= 0x80 && shift < 35; shift += 7) {
                part = take(8);
                length |= (long) (part & 0x7f) << shift;
            }
            if ((header >> 3 & 15) == SEQUENCE_HEADER || !sized) {
                return (header >> 3 & 15) == SEQUENCE_HEADER;
            }
            bit += 8 * length;
        }
    }

    /** Follows section 5.5 of the AV1 specification. False if it has no colour description, or has a video's timing. */
    private boolean skipToColours() {
        int profile = take(3);
        bit++;
        boolean reduced = flag();
        if (reduced) {
            bit += 5;
        } else if (flag()) {
            return false;
        } else {
            boolean delays = flag();
            for (int points = take(5) + 1; points > 0; points--) {
                bit += 12;
                skipIf(take(5) > 7, 1);
                skipIf(delays && flag(), 4);
            }
        }
        int sizeBits = take(4) + take(4) + 2;
        bit += sizeBits;
        skipIf(!reduced && flag(), 7);
        bit += 3;
        if (!reduced) {
            bit += 4;
            boolean orderHints = flag();
            skipIf(orderHints, 2);
            boolean screenTools = flag();
            screenTools = screenTools || flag();
            skipIf(screenTools && !flag(), 1);
            skipIf(orderHints, 3);
        }
        bit += 3;
        skipIf(flag() && profile == 2, 1);
        skipIf(profile != 1, 1);
        return flag();
    }

    private void skipIf(boolean condition, int bits) {
        bit += condition ? bits : 0;
    }

    private boolean flag() {
        return take(1) == 1;
    }

    private int take(int bits) {
        int number = 0;
        for (int i = 0; i < bits; i++, bit++) {
            number = number << 1 | (Bytes.u8(data, (int) Math.min(Integer.MAX_VALUE, bit >> 3)) >> (7 - (bit & 7)) & 1);
        }
        return number;
    }
}
