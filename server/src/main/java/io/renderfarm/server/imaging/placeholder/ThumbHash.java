package io.renderfarm.server.imaging.placeholder;

import io.renderfarm.server.imaging.picture.Picture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Writes Evan Wallace's ThumbHash format: the lowest cosine terms of a picture's lightness, its two colour differences
 * and any alpha, at four bits each.
 */
final class ThumbHash {
    /**
     * One channel's transform.
     *
     * @param peak the largest magnitude among the terms
     */
    private record Spectrum(double mean, List<Double> terms, double peak) {}

    private final Picture picture;

    /** What shows where the picture does not cover: the mean of its red, green and blue. */
    private final double[] backdrop = new double[3];

    private ThumbHash(Picture picture) {
        this.picture = picture;
        double cover = 0;
        for (int pixel : picture.argb()) {
            cover += alpha(pixel);
            for (int channel = 0; channel < 3; channel++) {
                backdrop[channel] += covered(pixel, channel);
            }
        }
        for (int channel = 0; channel < 3 && cover > 0; channel++) {
            backdrop[channel] /= cover;
        }
    }

    /** Takes a picture of at most 100 pixels a side. */
    static byte[] of(Picture picture) {
        return new ThumbHash(picture).bytes();
    }

    private byte[] bytes() {
        boolean translucent = picture.trimAlpha().hasAlpha();
        boolean wide = picture.width() > picture.height();
        int most = translucent ? 5 : 7;
        double longest = Math.max(picture.width(), picture.height());
        int across = (int) Math.max(1, Math.round(most * picture.width() / longest));
        int down = (int) Math.max(1, Math.round(most * picture.height() / longest));
        Spectrum light = spectrum(
                pixel -> (shown(pixel, 0) + shown(pixel, 1) + shown(pixel, 2)) / 3,
                Math.max(3, across),
                Math.max(3, down));
        Spectrum yellow = spectrum(pixel -> (shown(pixel, 0) + shown(pixel, 1)) / 2 - shown(pixel, 2), 3, 3);
        Spectrum red = spectrum(pixel -> shown(pixel, 0) - shown(pixel, 1), 3, 3);
        List<Spectrum> spectra = new ArrayList<>(List.of(light, yellow, red));

        Bits bits = new Bits();
        bits.share(light.mean, 6);
        bits.share((yellow.mean + 1) / 2, 6);
        bits.share((red.mean + 1) / 2, 6);
        bits.share(light.peak, 5);
        bits.put(translucent ? 1 : 0, 1);
        bits.put(wide ? down : across, 3);
        bits.share(yellow.peak, 6);
        bits.share(red.peak, 6);
        bits.put(wide ? 1 : 0, 1);
        if (translucent) {
            Spectrum alpha = spectrum(ThumbHash::alpha, 5, 5);
            spectra.add(alpha);
            bits.share(alpha.mean, 4);
            bits.share(alpha.peak, 4);
        }
        for (Spectrum spectrum : spectra) {
            spectrum.terms.forEach(term -> bits.share(spectrum.peak == 0 ? 0 : 0.5 + term / spectrum.peak / 2, 4));
        }
        return Arrays.copyOf(bits.set.toByteArray(), (bits.length + 7) / 8);
    }

    /** The terms in the triangle between so many frequencies across and so many down. */
    private Spectrum spectrum(IntToDoubleFunction channel, int across, int down) {
        double[] samples = Arrays.stream(picture.argb()).mapToDouble(channel).toArray();
        List<Double> terms = new ArrayList<>();
        for (int v = 0; v < down; v++) {
            double[] vertical = wave(v, picture.height());
            for (int u = 0; u * down + v * across < across * down; u++) {
                double[] horizontal = wave(u, picture.width());
                double sum = 0;
                for (int i = 0; i < samples.length; i++) {
                    sum += samples[i] * horizontal[i % horizontal.length] * vertical[i / horizontal.length];
                }
                terms.add(sum / samples.length);
            }
        }
        double mean = terms.remove(0);
        return new Spectrum(
                mean, terms, terms.stream().mapToDouble(Math::abs).max().orElseThrow());
    }

    private static double[] wave(int frequency, int length) {
        double[] wave = new double[length];
        Arrays.setAll(wave, i -> StrictMath.cos(Math.PI / length * frequency * (i + 0.5)));
        return wave;
    }

    private double shown(int pixel, int channel) {
        return backdrop[channel] * (1 - alpha(pixel)) + covered(pixel, channel);
    }

    private static double covered(int pixel, int channel) {
        return alpha(pixel) / 255 * (pixel >> (16 - 8 * channel) & 255);
    }

    private static double alpha(int pixel) {
        return (pixel >>> 24) / 255.0;
    }

    /** Fields, each from its lowest bit on. */
    private static final class Bits {
        final BitSet set = new BitSet();
        int length;

        void put(long value, int count) {
            for (int bit = 0; bit < count; bit++) {
                set.set(length++, (value >> bit & 1) != 0);
            }
        }

        /** Takes a value from 0 to 1. */
        void share(double value, int count) {
            put(Math.round(value * ((1 << count) - 1)), count);
        }
    }
}
