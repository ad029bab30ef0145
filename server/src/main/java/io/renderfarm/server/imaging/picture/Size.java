package io.renderfarm.server.imaging.picture;

/** A width and a height in pixels, each at least 1. */
public record Size(int width, int height) {
    public Size {
        if (width < 1 || height < 1) {
            throw new IllegalArgumentException("a picture cannot be " + width + "x" + height);
        }
    }

    /** The nearest size that there is. */
    public static Size rounded(double width, double height) {
        return new Size(side(width), side(height));
    }

    private static int side(double pixels) {
        return (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.round(pixels)));
    }

    /** Scaled by a factor, or by less if that is what it takes to fit in a box. */
    public Size scaledWithin(double factor, Size box) {
        double scale = Math.min(factor, Math.min((double) box.width / width, (double) box.height / height));
        return rounded(width * scale, height * scale);
    }

    public long pixels() {
        return (long) width * height;
    }

    @Override
    public String toString() {
        return width + "x" + height;
    }
}
