package io.renderfarm.server.imaging.format.jpeg.read;

/**
 * The loops that read a baseline scan are limited by their number of instructions. So most of their arrays have lengths that are
 * powers of two, and each index is masked with the length less one. That takes the index out of a packed value, and
 * lets the JIT leave out its range check.
 */
final class Masks {
    private Masks() {}

    /** The length of an array that needs so many elements. */
    static int length(int needed) {
        return Integer.highestOneBit(2 * needed - 1);
    }
}
