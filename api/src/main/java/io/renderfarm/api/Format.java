package io.renderfarm.api;

import java.util.Locale;
import java.util.Optional;

/** A picture file format. Which ones a worker reads and writes depends on its engines. */
public enum Format {
    JPEG("jpg jpeg jpe jfif"),
    PNG("png"),
    GIF("gif"),
    WEBP("webp"),
    TIFF("tif tiff"),
    BMP("bmp dib"),
    AVIF("avif"),
    HEIC("heic heif hif"),
    SVG("svg");

    private final String extensions;

    Format(String extensions) {
        this.extensions = extensions;
    }

    /** The usual file name extension, without a dot. */
    public String extension() {
        return extensions.split(" ", 2)[0];
    }

    /** The format that an extension or a format's name, in either case and without a dot, stands for. */
    public static Optional<Format> ofExtension(String extension) {
        String word = " " + extension.toLowerCase(Locale.ROOT) + " ";
        for (Format format : values()) {
            if (extension.indexOf(' ') < 0 && (" " + format.extensions + " ").contains(word)) {
                return Optional.of(format);
            }
        }
        return Optional.empty();
    }

    /** The format that a file's name suggests. Only the file's content is proof. */
    public static Optional<Format> ofFileName(String name) {
        int dot = name.lastIndexOf('.');
        return dot < 0 ? Optional.empty() : ofExtension(name.substring(dot + 1));
    }
}
