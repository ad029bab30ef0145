package io.renderfarm.server.imaging.filter;

import java.util.Locale;

/** Where in a box something smaller sits. */
public enum Gravity {
    NORTHWEST,
    NORTH,
    NORTHEAST,
    WEST,
    CENTRE,
    EAST,
    SOUTHWEST,
    SOUTH,
    SOUTHEAST;

    /** What {@link #parse} takes, in words. */
    public static final String EXPECTS = "centre or a compass point such as north or southeast";

    /** Reads a compass point or its like, such as {@code top-left}; throws {@link IllegalArgumentException} for another word. */
    public static Gravity parse(String text) {
        return valueOf(text.toUpperCase(Locale.ROOT)
                .replace("-", "")
                .replace("CENTER", "CENTRE")
                .replace("TOP", "NORTH")
                .replace("BOTTOM", "SOUTH")
                .replace("LEFT", "WEST")
                .replace("RIGHT", "EAST"));
    }

    /** The share of the spare width that lies to the left: 0, a half or 1. */
    public double across() {
        return switch (this) {
            case NORTHWEST, WEST, SOUTHWEST -> 0;
            case NORTH, CENTRE, SOUTH -> 0.5;
            case NORTHEAST, EAST, SOUTHEAST -> 1;
        };
    }

    /** The share of the spare height that lies above. */
    public double down() {
        return switch (this) {
            case NORTHWEST, NORTH, NORTHEAST -> 0;
            case WEST, CENTRE, EAST -> 0.5;
            case SOUTHWEST, SOUTH, SOUTHEAST -> 1;
        };
    }

    int left(int spareWidth) {
        return (int) (spareWidth * across());
    }

    int top(int spareHeight) {
        return (int) (spareHeight * down());
    }
}
