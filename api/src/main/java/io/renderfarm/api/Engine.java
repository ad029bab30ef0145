package io.renderfarm.api;

import java.util.Locale;

/** The codecs for the files that renderfarm does not read or write itself. Resampling is the same with each. */
public enum Engine {
    /** libvips where the worker has it, else Java; a file that one cannot read goes to the other. */
    AUTO,
    /** The system's libvips. */
    VIPS,
    /** ImageIO, which needs only a JDK. */
    JAVA;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
