package io.renderfarm.api;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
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

    private static final Map<String, Format> BY_EXTENSION = new HashMap<>();

    static {
        for (Format format : values()) {
            for (String extension : format.extensions.split(" ", -1)) {
                BY_EXTENSION.put(extension, format);
            }
        }
    }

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
        return Optional.ofNullable(BY_EXTENSION.get(extension.toLowerCase(Locale.ROOT)));
    }

    /** The format that a file's name suggests. Only the file's content is proof. */
    public static Optional<Format> ofFileName(String name) {
        int dot = name.lastIndexOf('.');
        return dot < 0 ? Optional.empty() : ofExtension(name.substring(dot + 1));
    }
}
