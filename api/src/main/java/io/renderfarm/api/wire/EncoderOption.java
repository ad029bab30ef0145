package io.renderfarm.api.wire;

import io.renderfarm.api.internal.text.Colours;
import java.util.Locale;

/**
 * The choices for encoding an output. Each constant is at once a flag of {@code submit}, a key of a rendition in a job
 * file and a part of the journal's fingerprint. Every value is a number; a switch is 1 when it is on.
 */
public enum EncoderOption {
    QUALITY("Q", "From 1 to 100. Default: 85 for JPEG, 80 for WebP, 55 for AVIF."),
    BACKGROUND("COLOUR", "What shows through transparency in a format that has none. Default: white."),
    KEEP_METADATA("", "Keep EXIF, XMP and copyright, including any location.");

    private final String label;
    private final String help;

    EncoderOption(String label, String help) {
        this.label = label;
        this.help = help;
    }

    /** Reads a value as users write it. Throws IllegalArgumentException with a message for them. */
    public long parse(String text) {
        return switch (this) {
            case QUALITY -> between(1, 100, text);
            case BACKGROUND -> opaque(text);
            case KEEP_METADATA -> Boolean.parseBoolean(text) ? 1 : 0;
        };
    }

    /** Its key in a job file, and after two hyphens its flag. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** What the help calls its value. */
    public String label() {
        return label;
    }

    public String help() {
        return help;
    }

    public boolean isSwitch() {
        return label.isEmpty();
    }

    private long between(int least, int most, String text) {
        try {
            long value = Long.parseLong(text.strip().replaceFirst("\\.0$", ""));
            if (value < least || value > most) {
                throw new IllegalArgumentException(
                        "the " + key() + " must be from " + least + " to " + most + ", not " + value);
            }
            return value;
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("the " + key() + " must be a whole number, not '" + text + "'", e);
        }
    }

    private long opaque(String colour) {
        int argb = Colours.parse(colour);
        if (argb >>> 24 != 0xff) {
            throw new IllegalArgumentException("the " + key() + " '" + colour + "' must be opaque");
        }
        return argb & 0xffffff;
    }
}
