package io.renderfarm.api.internal.paper;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Cards of one size, edge to edge in the middle of a sheet, so that one cut parts two. Lengths are in points. */
public record CardGrid(PaperSize sheet, PaperSize card, int columns, int rows) {
    /** How far from the cards a crop mark begins, and where it ends. */
    public static final double MARK_FROM = 2 * PaperSize.POINTS_IN_MM;

    public static final double MARK_TO = 10 * PaperSize.POINTS_IN_MM;

    /** Marks are cut short by the sheet's edge, but not to less than this leaves. */
    private static final double LEAST_MARGIN_FOR_MARKS = 5 * PaperSize.POINTS_IN_MM;

    /** So that two A5 cards fit on A4 even if they are given in pixels. */
    private static final double SLACK = 0.5;

    private static final int MOST_IN_A_LINE = 1_000;

    /**
     * As many as fit, on the sheet as it is or turned.
     *
     * @param paper null for a sheet that holds just one card
     * @throws IOException with a message for users, if none fits
     */
    public static CardGrid of(double width, double height, @Nullable PaperSize paper, boolean cropMarks)
            throws IOException {
        PaperSize card = new PaperSize(width, height);
        if (paper == null) {
            double margins = cropMarks ? 2 * MARK_TO : 0;
            return new CardGrid(new PaperSize(width + margins, height + margins), card, 1, 1);
        }
        double margin = cropMarks ? LEAST_MARGIN_FOR_MARKS : 0;
        CardGrid upright = filling(paper, card, margin);
        CardGrid turned = filling(paper.turned(), card, margin);
        CardGrid best = turned.cards() > upright.cards() ? turned : upright;
        if (best.cards() == 0) {
            throw new IOException("--paper: a card of " + card + " does not fit on " + paper
                    + (cropMarks ? " with 5 mm around it for --crop-marks" : "")
                    + "; its size comes from the scene's canvas and dpi");
        }
        return best;
    }

    private static CardGrid filling(PaperSize sheet, PaperSize card, double margin) {
        return new CardGrid(
                sheet,
                card,
                fitting(sheet.width() - 2 * margin, card.width()),
                fitting(sheet.height() - 2 * margin, card.height()));
    }

    private static int fitting(double room, double each) {
        return (int) Math.max(0, Math.min(MOST_IN_A_LINE, (room + SLACK) / each));
    }

    public int cards() {
        return columns * rows;
    }

    /** The left edge of a column, counted from 0, from the sheet's left. */
    public double left(int column) {
        return (sheet.width() - columns * card.width()) / 2 + column * card.width();
    }

    /** The top edge of a row, counted from 0 downwards, above the sheet's foot. */
    public double top(int row) {
        return (sheet.height() + rows * card.height()) / 2 - row * card.height();
    }
}
