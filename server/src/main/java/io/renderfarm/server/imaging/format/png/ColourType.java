package io.renderfarm.server.imaging.format.png;

import java.util.Optional;

/** What a PNG's pixels are made of. */
enum ColourType {
    GRAY(0, 1),
    RGB(2, 3),
    PALETTE(3, 1),
    GRAY_ALPHA(4, 2),
    RGBA(6, 4);

    final int number;
    final int samples;

    ColourType(int number, int samples) {
        this.number = number;
        this.samples = samples;
    }

    /** Empty unless there is such a type and it may have this depth, of 8 bits at most. */
    static Optional<ColourType> of(int number, int depth) {
        for (ColourType type : values()) {
            if (type.number == number
                    && (depth == 8 || (type.samples == 1 && (depth == 1 || depth == 2 || depth == 4)))) {
                return Optional.of(type);
            }
        }
        return Optional.empty();
    }

    int rowBytes(int width, int depth) {
        return (width * samples * depth + 7) / 8;
    }
}
