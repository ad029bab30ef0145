package io.renderfarm.server.imaging.colour;

import org.jspecify.annotations.Nullable;

/** The CIE x and y of an RGB space's white, red, green and blue, in the order in which PNG and EXIF give them. */
public record Primaries(double wx, double wy, double rx, double ry, double gx, double gy, double bx, double by) {
    public static final Primaries SRGB = d65(0.64, 0.33, 0.30, 0.60, 0.15, 0.06);
    static final Primaries ADOBE_RGB = d65(0.64, 0.33, 0.21, 0.71, 0.15, 0.06);

    /** The white of ICC's connection space, as XYZ. */
    static final double[] D50 = {0.9642, 1, 0.8249};

    private static final Matrix BRADFORD =
            new Matrix(0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296);

    /** Files round the same primaries to between two and five places. */
    private static final double ROUNDING = 0.004;

    private static Primaries d65(double rx, double ry, double gx, double gy, double bx, double by) {
        return new Primaries(0.3127, 0.3290, rx, ry, gx, gy, bx, by);
    }

    /** From eight numbers in the order of the components. */
    public static Primaries of(double[] xy) {
        return new Primaries(xy[0], xy[1], xy[2], xy[3], xy[4], xy[5], xy[6], xy[7]);
    }

    /** By table 2 of ITU-T H.273, with sRGB for "unspecified". Null for any other code. */
    static @Nullable Primaries ofCode(int code) {
        return switch (code) {
            case 0, 1, 2 -> SRGB;
            case 4 -> new Primaries(0.310, 0.316, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08);
            case 5 -> d65(0.64, 0.33, 0.29, 0.60, 0.15, 0.06);
            case 6, 7 -> d65(0.630, 0.340, 0.310, 0.595, 0.155, 0.070);
            case 8 -> new Primaries(0.310, 0.316, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049);
            case 9 -> d65(0.708, 0.292, 0.170, 0.797, 0.131, 0.046);
            case 10 -> new Primaries(1.0 / 3, 1.0 / 3, 1, 0, 0, 1, 0, 0);
            case 11 -> new Primaries(0.314, 0.351, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060);
            case 12 -> d65(0.680, 0.320, 0.265, 0.690, 0.150, 0.060);
            case 22 -> d65(0.630, 0.340, 0.295, 0.605, 0.155, 0.077);
            default -> null;
        };
    }

    boolean isSrgb() {
        double[] own = {wx, wy, rx, ry, gx, gy, bx, by};
        double[] srgb = {SRGB.wx, SRGB.wy, SRGB.rx, SRGB.ry, SRGB.gx, SRGB.gy, SRGB.bx, SRGB.by};
        for (int i = 0; i < own.length; i++) {
            if (!(Math.abs(own[i] - srgb[i]) <= ROUNDING)) {
                return false;
            }
        }
        return true;
    }

    /** Whether white lies inside the triangle of the other three, as it does in every real space. */
    boolean isPossible() {
        double[] shares = chromaticities().inverse().times(white());
        return shares[0] > 0 && shares[1] > 0 && shares[2] > 0 && shares[0] + shares[1] + shares[2] < 100;
    }

    /** From linear RGB to XYZ, adapted so that white becomes D50. */
    Matrix toXyz() {
        double[] shares = chromaticities().inverse().times(white());
        double[] from = BRADFORD.times(white());
        double[] to = BRADFORD.times(D50);
        return BRADFORD.inverse()
                .times(Matrix.diagonal(to[0] / from[0], to[1] / from[1], to[2] / from[2]))
                .times(BRADFORD)
                .times(chromaticities())
                .times(Matrix.diagonal(shares[0], shares[1], shares[2]));
    }

    private Matrix chromaticities() {
        return new Matrix(rx, gx, bx, ry, gy, by, 1 - rx - ry, 1 - gx - gy, 1 - bx - by);
    }

    private double[] white() {
        return new double[] {wx / wy, 1, (1 - wx - wy) / wy};
    }
}
