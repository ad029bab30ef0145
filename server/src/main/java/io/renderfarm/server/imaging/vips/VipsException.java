package io.renderfarm.server.imaging.vips;

/** A call to libvips failed. Its reason is in the debug log, as libvips cannot say which thread's it is. */
final class VipsException extends Exception {
    private static final long serialVersionUID = 1;

    /** Whether libvips spoke of a lack of memory. If that was about another picture, it is still the worker's lack. */
    final boolean outOfMemory;

    VipsException(String operation, boolean outOfMemory) {
        super("libvips failed in " + operation);
        this.outOfMemory = outOfMemory;
    }
}
