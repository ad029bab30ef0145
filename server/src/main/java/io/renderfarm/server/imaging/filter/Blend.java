package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;

/** How a picture mixes with the one beneath, by the formulas of the W3C's compositing specification. */
public enum Blend {
    NORMAL,
    MULTIPLY,
    SCREEN,
    OVERLAY,
    SOFT_LIGHT,
    HARD_LIGHT,
    DARKEN,
    LIGHTEN,
    DIFFERENCE,
    ADD;

    /** Draws {@code top}, with its corner at {@code (x, y)}, into a picture that the caller has not yet handed on. */
    public void draw(Picture top, int x, int y, double opacity, Picture canvas) {
        int left = Math.max(0, -x);
        int right = Math.min(top.width(), canvas.width() - x);
        int bottom = Math.min(top.height(), canvas.height() - y);
        int factor = (int) Math.round(opacity * 0x10000);
        int[] in = top.argb();
        int[] out = canvas.argb();
        for (int row = Math.max(0, -y); row < bottom; row++) {
            int from = row * top.width();
            int to = (row + y) * canvas.width() + x;
            if (this == NORMAL && opacity == 1 && !top.hasAlpha() && left < right) {
                System.arraycopy(in, from + left, out, to + left, right - left);
                continue;
            }
            for (int column = left; column < right; column++) {
                int pixel = in[from + column];
                int alpha = ((pixel >>> 24) * factor + 0x8000) >> 16;
                if (alpha != 0) {
                    out[to + column] = over(pixel, alpha, out[to + column]);
                }
            }
        }
    }

    private int over(int top, int alpha, int beneath) {
        int below = beneath >>> 24;
        if (this != NORMAL) {
            int blended = (channel(top, beneath, 16) | channel(top, beneath, 8) | channel(top, beneath, 0));
            top = between(top, blended, below);
        }
        if (below == 255) {
            return 0xff000000 | between(beneath, top, alpha);
        }
        int cover = alpha * 255 + below * (255 - alpha);
        return Pixels.withAlpha(between(beneath, top, (alpha * 255 * 255 + cover / 2) / cover), (cover + 127) / 255);
    }

    /** The colour {@code share} 255ths of the way, rounded. Red and blue share one multiplication. */
    static int between(int from, int to, int share) {
        int redBlue = (from & 0xff00ff) * (255 - share) + (to & 0xff00ff) * share + 0x800080;
        int green = (from & 0xff00) * (255 - share) + (to & 0xff00) * share + 0x8000;
        return (((redBlue + ((redBlue >>> 8) & 0xff00ff)) >>> 8) & 0xff00ff)
                | (((green + ((green >>> 8) & 0xff00)) >>> 8) & 0xff00);
    }

    private int channel(int topPixel, int pixelBeneath, int shift) {
        int top = (topPixel >> shift) & 0xff;
        int beneath = (pixelBeneath >> shift) & 0xff;
        int level = switch (this) {
            case NORMAL -> top;
            case MULTIPLY -> multiply(top, beneath);
            case SCREEN -> top + beneath - multiply(top, beneath);
            case OVERLAY -> hardLight(beneath, top);
            case SOFT_LIGHT -> Levels.round(255 * softLight(top / 255.0, beneath / 255.0));
            case HARD_LIGHT -> hardLight(top, beneath);
            case DARKEN -> Math.min(top, beneath);
            case LIGHTEN -> Math.max(top, beneath);
            case DIFFERENCE -> Math.abs(top - beneath);
            case ADD -> Math.min(255, top + beneath);
        };
        return level << shift;
    }

    private static int multiply(int a, int b) {
        return (a * b + 127) / 255;
    }

    private static int hardLight(int light, int base) {
        return light < 128 ? multiply(2 * light, base) : 255 - multiply(2 * (255 - light), 255 - base);
    }

    private static double softLight(double light, double base) {
        double lit = base <= 0.25 ? ((16 * base - 12) * base + 4) * base : Math.sqrt(base);
        return base + (2 * light - 1) * (light <= 0.5 ? base * (1 - base) : lit - base);
    }
}
