package io.renderfarm.api.internal.format;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One row for each {@link Format}, which itself has the extensions.
 *
 * @param title what messages call it
 * @param signature a regular expression for a file's first bytes, one character for each; null if there are none
 * @param longestSide the most pixels a side in an output, or 0 for a format that is only read
 * @param quality the default, or 0 for a format that has none
 */
public record FormatTable(String title, @Nullable String signature, Set<Trait> traits, int longestSide, int quality) {
    /** What an output in a format can hold, and what it takes to write one. */
    public enum Trait {
        ALPHA,
        ANIMATION,
        NEEDS_LIBVIPS
    }

    private static final int ANY = Integer.MAX_VALUE;
    private static final Map<Format, FormatTable> ROWS = new EnumMap<>(Format.class);

    /**
     * The formats that the search of a folder takes only when it is asked to, with their extensions. Such a file often
     * lies beside the picture that was exported from it, and the outputs of the two would have one name.
     */
    private static final Map<Format, Set<String>> ON_REQUEST = Map.of(
            Format.JXL, Set.of("jxl"),
            Format.PDF, Set.of("pdf"),
            Format.PSD, Set.of("psd", "psb"),
            Format.ICO, Set.of("ico"),
            Format.JP2, Set.of("jp2", "j2k", "j2c", "jpc", "jpf", "jpx"),
            Format.PNM, Set.of("pnm", "pbm", "pgm", "ppm", "pam"),
            Format.TGA, Set.of("tga"));

    static {
        // Files are tried in the order of the formats, so AVIF wins over the general brands that it shares with HEIC.
        row(Format.JPEG, "JPEG", "\\xff\\xd8\\xff", 65_500, 85);
        row(Format.PNG, "PNG", "\\x89PNG\r\n\\x1a\n", ANY, 0, Trait.ALPHA);
        row(Format.GIF, "GIF", "GIF8[79]a", 65_535, 0, Trait.ALPHA, Trait.ANIMATION);
        row(Format.WEBP, "WebP", "RIFF....WEBP", 16_383, 80, Trait.ALPHA, Trait.ANIMATION, Trait.NEEDS_LIBVIPS);
        row(Format.TIFF, "TIFF", "II[*+]\0|MM\0[*+]", ANY, 0, Trait.ALPHA);
        row(Format.BMP, "BMP", "BM.{12}[\\x0c\\x10\\x28\\x34\\x38\\x40\\x6c\\x7c]\0{3}", ANY, 0);
        row(Format.AVIF, "AVIF", "....ftyp(?:....)*avi[fs]", 16_383, 55, Trait.ALPHA, Trait.NEEDS_LIBVIPS);
        row(Format.HEIC, "HEIC", "....ftyp(?:....)*(?:hei[cxms]|hev[cx]|m[is]f1)", 0, 0);
        row(Format.SVG, "SVG", null, 0, 0);
        row(Format.JXL, "JPEG XL", "\\xff\n|\0\0\0\fJXL \r\n\\x87\n", ANY, 75, Trait.ALPHA, Trait.NEEDS_LIBVIPS);
        row(Format.PDF, "PDF", "%PDF-", 0, 0);
        row(Format.PSD, "PSD", "8BPS\0[\1\2]", 0, 0);
        row(Format.ICO, "ICO", "\0\0\1\0[^\0]\0...[\0\\xff][\0\1]\0", 0, 0);
        row(Format.JP2, "JPEG 2000", "\0\0\0\fjP  \r\n\\x87\n|\\xffO\\xffQ", 0, 0);
        row(Format.PNM, "PNM", "P[1-6]\\s++(?:#|\\d++\\s++[#\\d])|P7\n[#A-Z]", 0, 0);
        // A TGA has no mark, so its header must make sense: the palette, the kind of picture and the depth.
        row(Format.TGA, "TGA", ".(?:\0[\2\3\n\13]|\1[\1\2\t\n]).{13}[\10\17\20\30\40]", 0, 0);
        row(Format.OTHER, "another format", null, 0, 0);
    }

    private static void row(
            Format format, String title, @Nullable String signature, int longestSide, int quality, Trait... traits) {
        ROWS.put(format, new FormatTable(title, signature, Set.of(traits), longestSide, quality));
    }

    public static FormatTable of(Format format) {
        return requireNonNull(ROWS.get(format));
    }

    /** Those that some engine reads. */
    public static Set<Format> sourceFormats() {
        return EnumSet.complementOf(EnumSet.of(Format.OTHER));
    }

    public static boolean isOnRequest(Format format) {
        return ON_REQUEST.containsKey(format);
    }

    /** Which of those formats an extension, in either case and without a dot, stands for. */
    public static Optional<Format> onRequest(String extension) {
        String lower = extension.toLowerCase(Locale.ROOT);
        for (Map.Entry<Format, Set<String>> format : ON_REQUEST.entrySet()) {
            if (format.getValue().contains(lower)) {
                return Optional.of(format.getKey());
            }
        }
        return Optional.empty();
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public boolean isWritten() {
        return longestSide > 0;
    }
}
