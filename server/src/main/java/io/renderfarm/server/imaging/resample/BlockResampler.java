package io.renderfarm.server.imaging.resample;

import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Plane;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;

/** Makes one plane of an output straight from the low cosine coefficients of one channel of a JPEG. */
public final class BlockResampler {
    /** What a JPEG's coefficients must be multiplied by. */
    public static final int COEFFICIENT_SCALE = (1 << Packing.FRACTION_BITS) / 8;

    private static final int BLOCK = 8;

    private final Size frequencies;
    private final Size size;
    private final int rowLength;
    private final VerticalPass vertical;
    private final HorizontalPass horizontal;

    /**
     * One plane of an output, and the channel that it is made from.
     *
     * @param source the picture's size as it is stored
     * @param spacing the pixels that each of the channel's samples stands for
     * @param plan for the picture as it is stored
     * @param halved whether the plane has half the output's width and height
     * @param orientation how it will be turned, which decides at which end an odd side has its lone pixel
     */
    public record Target(
            Size source, Size spacing, ScalingStep.Plan plan, Detail detail, boolean halved, Orientation orientation) {
        /** How many of a block's lowest frequencies it needs, across and down. */
        public Size frequencies() {
            return new Size(needed(across(), spacing.width()), needed(down(), spacing.height()));
        }

        /** The heap that resampling takes beside its result: the kernels and the rows under way. */
        public long workingBytes() {
            int rowLength = frequencies().width() * (source.width() / spacing.width() / BLOCK + 4);
            Size kept = plan.kept();
            long rows = VerticalPass.rowsHeld(down(), spacing.height() * BLOCK)
                    + HorizontalPass.rowsHeld(rowLength, kept.height());
            return 4 * rows * rowLength + 128L * (source.width() + source.height() + kept.width() + kept.height());
        }

        private Stretch across() {
            Stretch all = Stretch.across(source.width(), plan);
            return halved ? all.halved(orientation.reversesColumns()) : all;
        }

        private Stretch down() {
            Stretch all = Stretch.down(source.height(), plan);
            return halved ? all.halved(orientation.reversesRows()) : all;
        }

        private int needed(Stretch stretch, int pixelsPerSample) {
            return detail.frequencies(stretch.step() / pixelsPerSample, source.pixels());
        }
    }

    /** Prepares for a channel with this many blocks in each row. */
    public BlockResampler(Target target, int blocks) {
        Size source = target.source;
        Size spacing = target.spacing;
        frequencies = target.frequencies();
        Stretch across = target.across();
        Stretch down = target.down();
        size = new Size(across.count(), down.count());
        int each = frequencies.width();
        rowLength = each * blocks;
        Kernel kernel = Kernel.of(axis(source.width(), spacing.width(), spacing.height(), each), across, false);
        horizontal = new HorizontalPass(kernel, new Strip.RowLayout(rowLength, each, 0), down.count(), Packing.PLANE);
        vertical = new VerticalPass(
                axis(source.height(), spacing.height(), spacing.width(), frequencies.height()),
                down,
                1,
                rowLength,
                horizontal);
    }

    /** libjpeg blends halved chroma, unless the other side has fewer samples still. */
    private static Axis axis(int pixels, int spacing, int otherSpacing, int frequencies) {
        return new Axis(pixels, spacing, spacing == 2 && otherSpacing <= 2, frequencies);
    }

    /**
     * Takes the next row of blocks. Vertical frequency {@code v} starts at {@code offset + v * stride}, with the lowest
     * horizontal frequency of every block, then the second of every block, and so on.
     */
    public void add(int[] coefficients, int offset, int stride) {
        for (int v = 0; v < frequencies.height(); v++) {
            if (vertical.needsRow()) {
                System.arraycopy(coefficients, offset + v * stride, vertical.nextRow(0), 0, rowLength);
            }
            vertical.advance();
        }
    }

    /** The plane, complete once every row has been added. */
    public Plane result() {
        return new Plane(size, horizontal.result());
    }
}
