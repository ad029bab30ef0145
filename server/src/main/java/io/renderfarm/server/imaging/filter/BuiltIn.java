package io.renderfarm.server.imaging.filter;

import java.util.Locale;

/** The filters that every worker has, in the order of the help. A filter's class loads only when it is used. */
enum BuiltIn {
    RESIZE,
    CROP;

    String filterName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    FilterType type() {
        return switch (this) {
            case RESIZE -> Resize.TYPE;
            case CROP -> Crop.TYPE;
        };
    }
}
