package io.renderfarm.server.imaging.format.png;

/**
 * The loops that undo PNG's row filters, from a row's second pixel on. A pixel has {@code step} bytes.
 *
 * <p>Each byte waits for the same byte of the pixel to its left, so that stays in a variable of its own. A loop that
 * takes the bytes one by one is unrolled by the JIT for vectors that it cannot use, and is then up to four times as slow.
 */
final class Unfiltering {
    private Unfiltering() {}

    static void addAbove(byte[] row, byte[] above, int step) {
        for (int i = step; i < row.length; i++) {
            row[i] += above[i];
        }
    }

    static void addLeft(byte[] row, int step) {
        if (step == 3) {
            addLeftToRgb(row);
            return;
        }
        for (int channel = 0; channel < step; channel++) {
            int left = row[channel];
            for (int i = channel + step; i < row.length; i += step) {
                left += row[i];
                row[i] = (byte) left;
            }
        }
    }

    static void addAverage(byte[] row, byte[] above, int step) {
        if (step == 3) {
            addAverageToRgb(row, above);
            return;
        }
        for (int channel = 0; channel < step; channel++) {
            int left = row[channel] & 255;
            for (int i = channel + step; i < row.length; i += step) {
                left = average(row[i], left, above[i]);
                row[i] = (byte) left;
            }
        }
    }

    static void addPaeth(byte[] row, byte[] above, int step) {
        switch (step) {
            case 3 -> addPaethToRgb(row, above);
            case 4 -> addPaethToRgba(row, above);
            default -> addPaethByChannel(row, above, step);
        }
    }

    private static void addLeftToRgb(byte[] row) {
        int red = row[0];
        int green = row[1];
        int blue = row[2];
        for (int i = 3; i < row.length - 2; i += 3) {
            red += row[i];
            row[i] = (byte) red;
            green += row[i + 1];
            row[i + 1] = (byte) green;
            blue += row[i + 2];
            row[i + 2] = (byte) blue;
        }
    }

    private static void addAverageToRgb(byte[] row, byte[] above) {
        int red = row[0] & 255;
        int green = row[1] & 255;
        int blue = row[2] & 255;
        for (int i = 3; i < row.length - 2; i += 3) {
            red = average(row[i], red, above[i]);
            row[i] = (byte) red;
            green = average(row[i + 1], green, above[i + 1]);
            row[i + 1] = (byte) green;
            blue = average(row[i + 2], blue, above[i + 2]);
            row[i + 2] = (byte) blue;
        }
    }

    private static void addPaethToRgb(byte[] row, byte[] above) {
        int red = row[0] & 255;
        int green = row[1] & 255;
        int blue = row[2] & 255;
        for (int i = 3; i < row.length - 2; i += 3) {
            red = paeth(row[i], red, above[i], above[i - 3]);
            row[i] = (byte) red;
            green = paeth(row[i + 1], green, above[i + 1], above[i - 2]);
            row[i + 1] = (byte) green;
            blue = paeth(row[i + 2], blue, above[i + 2], above[i - 1]);
            row[i + 2] = (byte) blue;
        }
    }

    private static void addPaethToRgba(byte[] row, byte[] above) {
        int red = row[0] & 255;
        int green = row[1] & 255;
        int blue = row[2] & 255;
        int alpha = row[3] & 255;
        for (int i = 4; i < row.length - 3; i += 4) {
            red = paeth(row[i], red, above[i], above[i - 4]);
            row[i] = (byte) red;
            green = paeth(row[i + 1], green, above[i + 1], above[i - 3]);
            row[i + 1] = (byte) green;
            blue = paeth(row[i + 2], blue, above[i + 2], above[i - 2]);
            row[i + 2] = (byte) blue;
            alpha = paeth(row[i + 3], alpha, above[i + 3], above[i - 1]);
            row[i + 3] = (byte) alpha;
        }
    }

    private static void addPaethByChannel(byte[] row, byte[] above, int step) {
        for (int channel = 0; channel < step; channel++) {
            int left = row[channel] & 255;
            for (int i = channel + step; i < row.length; i += step) {
                left = paeth(row[i], left, above[i], above[i - step]);
                row[i] = (byte) left;
            }
        }
    }

    private static int average(byte difference, int left, byte up) {
        return (difference + ((left + (up & 255)) >> 1)) & 255;
    }

    private static int paeth(byte difference, int left, byte up, byte corner) {
        return (difference + Paeth.predict(left, up & 255, corner & 255)) & 255;
    }
}
