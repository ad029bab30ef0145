package io.renderfarm.api.internal.format;

import io.renderfarm.api.Format;
import java.util.Locale;
import java.util.Optional;

/**
 * The formats that the search of a folder takes only when it is asked to. Such a file often lies beside the picture
 * that was exported from it, and the outputs of the two would have one name.
 */
public final class OnRequest {
    private OnRequest() {}

    public static boolean covers(Format format) {
        return ofExtension(format.extension()).isPresent();
    }

    /** Which of them an extension, in either case and without a dot, stands for. */
    public static Optional<Format> ofExtension(String extension) {
        return Optional.ofNullable(
                switch (extension.toLowerCase(Locale.ROOT)) {
                    case "jxl" -> Format.JXL;
                    case "pdf" -> Format.PDF;
                    case "psd", "psb" -> Format.PSD;
                    case "ico" -> Format.ICO;
                    case "jp2", "j2k", "j2c", "jpc", "jpf", "jpx" -> Format.JP2;
                    case "pnm", "pbm", "pgm", "ppm", "pam" -> Format.PNM;
                    case "tga" -> Format.TGA;
                    default -> null;
                });
    }
}
