package io.renderfarm.server.imaging.vips;

/** A call to libvips failed. Its reason is in the debug log, as libvips cannot say which thread's it is. */
final class VipsException extends Exception {
    private static final long serialVersionUID = 1;

    VipsException(String operation) {
        super("libvips failed in " + operation);
    }
}
