package io.renderfarm.api.internal.format;

import io.renderfarm.api.Format;

/** What to install where libvips is there but cannot read or write a format. Each answer follows the word "needs". */
public final class CodecPackages {
    private CodecPackages() {}

    public static String forReading(Format format) {
        return switch (format) {
            case HEIC -> plugin("HEVC decoder", "libde265");
            case AVIF -> plugin("AV1 decoder", "dav1d");
            default -> "a libvips that was built with support for it";
        };
    }

    public static String forWriting(Format format) {
        return format == Format.AVIF ? plugin("AV1 encoder", "aomenc") : "libvips with its " + format + " encoder";
    }

    private static String plugin(String codec, String name) {
        return "libvips with libheif's " + codec + " (on Debian 13 and Ubuntu, 'apt install libheif-plugin-" + name
                + "')";
    }
}
