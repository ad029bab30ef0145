package io.renderfarm.api.wire;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.text.Colours;
import io.renderfarm.api.internal.text.Quantities;
import java.util.List;
import java.util.Locale;

/**
 * The choices for encoding an output. Each constant is at once a flag of {@code submit}, a key of a rendition in a job
 * file and a part of the journal's fingerprint. Every value is a number; a switch is 1 when it is on.
 */
public enum EncoderOption {
    QUALITY("Q", "From 1 to 100. Default: 85 for JPEG, 80 for WebP, 55 for AVIF, 75 for JPEG XL."),
    BACKGROUND("COLOUR", "What shows through transparency in a format that has none. Default: white."),
    KEEP_METADATA("", "Keep EXIF, XMP and copyright, including any location."),
    PROGRESSIVE("", "Write JPEG that appears whole at once and sharpens as it loads.", Format.JPEG),
    LOSSLESS("", "Write WebP and JPEG XL without loss.", Format.WEBP, Format.JXL),
    COLOURS("N", "Write PNG with a palette of at most N colours, from 2 to 256.", Format.PNG),
    EFFORT(
            "N",
            "From 0, the quickest, to 9, the smallest files. Default: 6 for PNG, but 1 for a large photo; 4 for WebP and AVIF, 7 for JPEG XL.",
            Format.PNG,
            Format.WEBP,
            Format.AVIF,
            Format.JXL),
    MAX_FILE_SIZE("SIZE", "Lower the quality until each file fits, such as 150kB. An image that cannot fit fails."),
    DPI(
            "N",
            "The pixels per inch that JPEG, PNG, TIFF and BMP state. Default: the source's.",
            Format.JPEG,
            Format.PNG,
            Format.TIFF,
            Format.BMP),
    KEEP_PROFILE(
            "",
            "Keep a wide-gamut RGB picture in its own colour profile, in JPEG, PNG, WebP and AVIF. Default: sRGB.",
            Format.JPEG,
            Format.PNG,
            Format.WEBP,
            Format.AVIF),
    KEEP_DATES("", "Give each output its source's modification time.");

    private final String label;
    private final String help;

    /** Empty for all. */
    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Format> formats;

    EncoderOption(String label, String help, Format... formats) {
        this.formats = List.of(formats);
        this.label = label;
        this.help = help;
    }

    /** Reads a value as users write it. Throws IllegalArgumentException with a message for them. */
    public long parse(String text) {
        return switch (this) {
            case QUALITY -> between(1, 100, text);
            case BACKGROUND -> opaque(text);
            case COLOURS -> between(2, 256, text);
            case EFFORT -> between(0, 9, text);
            case DPI -> between(2, 65_535, text);
            case MAX_FILE_SIZE -> between(1, Long.MAX_VALUE, Long.toString(Quantities.parseBytes(text)));
            case KEEP_METADATA, KEEP_DATES, PROGRESSIVE, LOSSLESS, KEEP_PROFILE -> Boolean.parseBoolean(text) ? 1 : 0;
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

    public boolean appliesTo(Format format) {
        return formats.isEmpty() || formats.contains(format);
    }

    /** Says, for users, which formats it applies to. */
    public String scope() {
        List<String> titles =
                formats.stream().map(format -> FormatTable.of(format).title()).toList();
        return "'" + key() + "' applies only to " + String.join(", ", titles).replaceFirst(", ([^,]+)$", " and $1")
                + " output";
    }

    private long between(long least, long most, String text) {
        try {
            long value = Long.parseLong(text.strip().replaceFirst("\\.0$", ""));
            if (value < least || value > most) {
                throw new IllegalArgumentException("the " + key() + " must be "
                        + (most == Long.MAX_VALUE ? "at least " + least : "from " + least + " to " + most) + ", not "
                        + value);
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
