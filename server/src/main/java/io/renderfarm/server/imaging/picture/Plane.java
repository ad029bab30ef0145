package io.renderfarm.server.imaging.picture;

/**
 * One channel of a picture, at 8 bits a sample.
 *
 * @param words row by row, four samples in each with the leftmost in the highest byte. What fills up a row's last word
 *     is undefined.
 */
public record Plane(Size size, int[] words) {
    static Plane blank(Size size) {
        return new Plane(size, new int[(size.width() + 3) / 4 * size.height()]);
    }

    public int wordsPerRow() {
        return (size.width() + 3) / 4;
    }

    public int at(int x, int y) {
        return words[y * wordsPerRow() + (x >> 2)] >> (~x << 3) & 255;
    }

    /** Puts a row's samples into an array that has room for all its words. */
    void read(int y, int[] samples) {
        for (int i = 0, count = wordsPerRow(), from = y * count; i < count; i++) {
            int word = words[from + i];
            samples[4 * i] = word >>> 24;
            samples[4 * i + 1] = word >> 16 & 255;
            samples[4 * i + 2] = word >> 8 & 255;
            samples[4 * i + 3] = word & 255;
        }
    }

    /** The same, with each sample replaced by its entry in a table. */
    public void read(int y, byte[] table, byte[] samples) {
        for (int i = 0, count = wordsPerRow(), from = y * count; i < count; i++) {
            int word = words[from + i];
            samples[4 * i] = table[word >>> 24];
            samples[4 * i + 1] = table[word >> 16 & 255];
            samples[4 * i + 2] = table[word >> 8 & 255];
            samples[4 * i + 3] = table[word & 255];
        }
    }

    /** The reverse of {@link #read(int, int[])}. */
    void write(int y, int[] samples) {
        for (int i = 0, count = wordsPerRow(), to = y * count; i < count; i++) {
            words[to + i] =
                    samples[4 * i] << 24 | samples[4 * i + 1] << 16 | samples[4 * i + 2] << 8 | samples[4 * i + 3];
        }
    }
}
