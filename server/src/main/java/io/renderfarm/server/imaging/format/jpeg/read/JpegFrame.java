package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What a JPEG's frame header says.
 *
 * @param units how many minimum coded units make the picture
 */
record JpegFrame(boolean progressive, Size units, List<Component> components) {
    private static final int LONGEST_SIDE = 65_500;
    private static final int MOST_BLOCKS_IN_UNIT = 10;

    /**
     * One channel.
     *
     * @param sampling its blocks in each unit
     * @param spacing the pixels that each of its samples stands for
     * @param samples those that are part of the picture
     * @param blocks those that touch the picture; whole units may hold more
     */
    record Component(int id, int quantisation, Size sampling, Size spacing, Size samples, Size blocks) {}

    static JpegFrame read(ByteBuffer segment, boolean progressive) throws Declined {
        Declined.unless(segment.get() == 8, "its samples do not have 8 bits");
        int height = segment.getChar();
        int width = segment.getChar();
        int count = segment.get();
        Declined.unless(Math.min(width, height) > 0 && Math.max(width, height) <= LONGEST_SIDE, "its size is odd");
        Declined.unless((count == 1 || count == 3) && segment.remaining() == 3 * count, "it is not gray or colour");
        List<Size> samplings = new ArrayList<>();
        int widest = 1;
        int tallest = 1;
        long blocksInUnit = 0;
        for (int i = 0; i < count; i++) {
            int factors = segment.get(7 + 3 * i) & 255;
            int across = factors >> 4;
            int down = factors & 15;
            Declined.unless(Math.min(across, down) > 0 && Math.max(across, down) <= 4, "its sampling is odd");
            // A lone channel has one block in each unit, whatever its factors say.
            Size sampling = count == 1 ? new Size(1, 1) : new Size(across, down);
            samplings.add(sampling);
            widest = Math.max(widest, sampling.width());
            tallest = Math.max(tallest, sampling.height());
            blocksInUnit += sampling.pixels();
        }
        Declined.unless(blocksInUnit <= MOST_BLOCKS_IN_UNIT, "its units are too large");
        List<Component> components = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Size sampling = samplings.get(i);
            Declined.unless(
                    widest % sampling.width() == 0 && tallest % sampling.height() == 0, "its sampling is fractional");
            Size spacing = new Size(widest / sampling.width(), tallest / sampling.height());
            int id = segment.get(6 + 3 * i) & 255;
            for (Component other : components) {
                Declined.unless(other.id != id, "two channels have one name");
            }
            Size samples = new Size((width - 1) / spacing.width() + 1, (height - 1) / spacing.height() + 1);
            components.add(new Component(
                    id, segment.get(8 + 3 * i) & 255, sampling, spacing, samples, cover(width, height, spacing)));
        }
        return new JpegFrame(progressive, cover(width, height, new Size(widest, tallest)), components);
    }

    /** A component's blocks in each row of whole units. */
    int blocksAcross(Component component) {
        return units.width() * component.sampling.width();
    }

    private static Size cover(int width, int height, Size spacing) {
        return new Size((width - 1) / (8 * spacing.width()) + 1, (height - 1) / (8 * spacing.height()) + 1);
    }
}
