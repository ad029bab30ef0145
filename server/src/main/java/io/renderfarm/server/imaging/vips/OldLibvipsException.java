package io.renderfarm.server.imaging.vips;

import java.io.IOException;

/** The libvips that was found is too old to use, so advice to install it would mislead. */
public final class OldLibvipsException extends IOException {
    private static final long serialVersionUID = 1;

    OldLibvipsException(String version) {
        super("libvips " + version + " is too old");
    }
}
