package io.renderfarm.server.imaging.imageio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reduces a picture to 256 colours: exactly if it has no more, else by splitting the colour space and dithering. */
final class Palette {
    private static final int SIZE = 256;

    /** The sums of the pixels whose colours agree in their top bits. */
    private record Cell(long count, long[] sums) {
        double mean(int channel) {
            return (double) sums[channel] / count;
        }
    }

    /** A set of cells that will become one colour, and the channel along which they are most spread. */
    private record Box(List<Cell> cells, Cell total, int channel, double spread) {
        static Box of(List<Cell> cells) {
            long count = 0;
            long[] sums = new long[3];
            double[] squares = new double[3];
            for (Cell cell : cells) {
                count += cell.count;
                for (int c = 0; c < 3; c++) {
                    sums[c] += cell.sums[c];
                    squares[c] += cell.mean(c) * cell.sums[c];
                }
            }
            int widest = 0;
            for (int c = 0; c < 3; c++) {
                squares[c] -= (double) sums[c] * sums[c] / count;
                widest = squares[c] > squares[widest] ? c : widest;
            }
            return new Box(cells, new Cell(count, sums), widest, cells.size() < 2 ? 0 : squares[widest]);
        }

        int colour() {
            return 0xff000000
                    | (int) Math.round(total.mean(0)) << 16
                    | (int) Math.round(total.mean(1)) << 8
                    | (int) Math.round(total.mean(2));
        }
    }

    /**
     * A picture as indexes into its colours.
     *
     * @param colours opaque, but for a first one that is 0 if the picture needs or was asked for transparency
     */
    record Indexed(int[] colours, byte[] indexes) {}

    private Palette() {}

    /** Takes pixels that are either opaque or 0. */
    static Indexed reduce(int[] argb, int width, boolean transparent) {
        Indexed exact = exact(argb, transparent);
        return exact != null ? exact : dither(argb, width, choose(argb, transparent, SIZE));
    }

    /** At most so many opaque colours that suit pixels which are either opaque or 0. */
    static int[] choose(int[] argb, int most) {
        return choose(argb, false, most);
    }

    /** Null if there are more than 256 colours. */
    static @Nullable Indexed exact(int[] argb, boolean transparent) {
        Map<Integer, Integer> seen = new LinkedHashMap<>(transparent ? Map.of(0, 0) : Map.of());
        byte[] indexes = new byte[argb.length];
        for (int i = 0; i < argb.length; i++) {
            if (i > 0 && argb[i] == argb[i - 1]) {
                indexes[i] = indexes[i - 1];
                continue;
            }
            Integer known = seen.putIfAbsent(argb[i], seen.size());
            if (seen.size() > SIZE) {
                return null;
            }
            indexes[i] = (byte) (known == null ? seen.size() - 1 : known);
        }
        return new Indexed(seen.keySet().stream().mapToInt(Integer::intValue).toArray(), indexes);
    }

    /** Splits the most spread box at its mean until there are enough. */
    private static int[] choose(int[] argb, boolean transparent, int most) {
        PriorityQueue<Box> boxes =
                new PriorityQueue<>(Comparator.comparingDouble(Box::spread).reversed());
        boxes.add(Box.of(histogram(argb)));
        while (boxes.size() < (transparent ? most - 1 : most) && boxes.element().spread > 1) {
            Box box = boxes.remove();
            List<Cell> low = new ArrayList<>();
            List<Cell> high = new ArrayList<>();
            box.cells.forEach(cell -> (cell.mean(box.channel) <= box.total.mean(box.channel) ? low : high).add(cell));
            boxes.add(Box.of(low));
            boxes.add(Box.of(high));
        }
        return IntStream.concat(
                        transparent ? IntStream.of(0) : IntStream.empty(),
                        boxes.stream().mapToInt(Box::colour))
                .toArray();
    }

    private static List<Cell> histogram(int[] argb) {
        long[][] totals = new long[1 << 18][];
        List<long[]> used = new ArrayList<>();
        for (int pixel : argb) {
            if (pixel != 0) {
                int cell = cell(pixel);
                if (totals[cell] == null) {
                    totals[cell] = new long[4];
                    used.add(totals[cell]);
                }
                for (int c = 0; c < 3; c++) {
                    totals[cell][c] += channel(pixel, c);
                }
                totals[cell][3]++;
            }
        }
        return used.stream().map(sums -> new Cell(sums[3], sums)).toList();
    }

    /** Floyd and Steinberg's diffusion. Passing on only seven eighths of the error keeps flat areas free of specks. */
    private static Indexed dither(int[] argb, int width, int[] colours) {
        short[] nearest = new short[1 << 18];
        Arrays.fill(nearest, (short) -1);
        byte[] indexes = new byte[argb.length];
        int[] errors = new int[3 * (width + 2)];
        for (int row = 0; row < argb.length; row += width) {
            int[] below = new int[errors.length];
            for (int x = 0, at = 3; x < width; x++, at += 3) {
                if (argb[row + x] == 0) {
                    continue;
                }
                int wanted = 0;
                for (int c = 0; c < 3; c++) {
                    wanted = wanted << 8
                            | Math.max(0, Math.min(255, channel(argb[row + x], c) + ((errors[at + c] * 7 + 64) >> 7)));
                }
                int cell = cell(wanted);
                if (nearest[cell] < 0) {
                    nearest[cell] = (short) nearest(colours, wanted);
                }
                indexes[row + x] = (byte) nearest[cell];
                for (int c = 0; c < 3; c++) {
                    int error = channel(wanted, c) - channel(colours[nearest[cell]], c);
                    errors[at + 3 + c] += 7 * error;
                    below[at - 3 + c] += 3 * error;
                    below[at + c] += 5 * error;
                    below[at + 3 + c] += error;
                }
            }
            errors = below;
        }
        return new Indexed(colours, indexes);
    }

    /** The index of the opaque colour that is closest. */
    static int nearest(int[] colours, int wanted) {
        int best = 0;
        int least = Integer.MAX_VALUE;
        for (int i = colours[0] == 0 ? 1 : 0; i < colours.length; i++) {
            int distance = distance(colours[i], wanted);
            if (distance < least) {
                least = distance;
                best = i;
            }
        }
        return best;
    }

    /** The square of it. */
    static int distance(int one, int other) {
        int distance = 0;
        for (int c = 0; c < 3; c++) {
            int difference = channel(one, c) - channel(other, c);
            distance += difference * difference;
        }
        return distance;
    }

    /** The top six bits of each channel. */
    private static int cell(int rgb) {
        return (rgb >> 6 & 0x3f000) | (rgb >> 4 & 0xfc0) | (rgb >> 2 & 0x3f);
    }

    private static int channel(int rgb, int channel) {
        return rgb >> (16 - 8 * channel) & 255;
    }
}
