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
    SVG("svg"),
    /** JPEG XL. */
    JXL("jxl"),
    PDF("pdf", false),
    PSD("psd", false),
    ICO("ico", false),
    /** JPEG 2000. */
    JP2("jp2", false),
    /** PBM, PGM, PPM and PAM. */
    PNM("pnm", false),
    TGA("tga", false),
    /** Of a file that Blender wrote in a format that renderfarm does not read, such as OpenEXR. */
    OTHER("bin", false);

    private static final Map<String, Format> BY_EXTENSION = new HashMap<>();

    static {
        for (Format format : values()) {
            for (String extension : format.extensions.split(" ", -1)) {
                if (format.byName) {
                    BY_EXTENSION.put(extension, format);
                }
            }
        }
    }

    private final String extensions;
    private final boolean byName;

    Format(String extensions) {
        this(extensions, true);
    }

    Format(String extensions, boolean byName) {
        this.extensions = extensions;
        this.byName = byName;
    }

    /** The usual file name extension, without a dot. */
    public String extension() {
        return extensions.split(" ", 2)[0];
    }

    /**
     * The format that an extension or a format's name, in either case and without a dot, stands for. Programs choose
     * sources and name outputs by this, so it is empty for PDF, PSD, ICO, JP2, PNM and TGA, which are read only on request
     * and never written.
     */
    public static Optional<Format> ofExtension(String extension) {
        return Optional.ofNullable(BY_EXTENSION.get(extension.toLowerCase(Locale.ROOT)));
    }

    /** The format that a file's name suggests, as {@link #ofExtension} has it. Only the file's content is proof. */
    public static Optional<Format> ofFileName(String name) {
        int dot = name.lastIndexOf('.');
        return dot < 0 ? Optional.empty() : ofExtension(name.substring(dot + 1));
    }
}
