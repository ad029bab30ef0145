package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.picture.Levels;

/** A weighted mean of pixels, in which a colour counts as far as it is opaque, so hidden colours never leak. */
public final class Average {
    private double weights;
    private double alpha;
    private double red;
    private double green;
    private double blue;

    public void add(int pixel, double weight) {
        double cover = weight * (pixel >>> 24);
        weights += weight;
        alpha += cover;
        red += cover * ((pixel >> 16) & 0xff);
        green += cover * ((pixel >> 8) & 0xff);
        blue += cover * (pixel & 0xff);
    }

    /** The mean so far. The next one starts afresh. */
    public int take() {
        int mean = 0;
        if (alpha > 0) {
            double share = 1 / alpha;
            mean = (Levels.round(alpha / weights) << 24)
                    | (Levels.round(red * share) << 16)
                    | (Levels.round(green * share) << 8)
                    | Levels.round(blue * share);
        }
        weights = alpha = red = green = blue = 0;
        return mean;
    }
}
