package io.renderfarm.server.imaging.scene;

/** Turns text into the squares of a QR code. */
public interface QrEncoder {
    /** How much of the code may be lost: about 7, 15, 25 or 30 per cent. */
    enum Correction {
        L,
        M,
        Q,
        H
    }

    /**
     * Whether each square is dark, by row and then column, without a margin.
     *
     * @throws IllegalArgumentException if the text is too long
     */
    boolean[][] encode(String text, Correction correction);
}
