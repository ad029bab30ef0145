package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Size;

/** A distance in pixels, or a percentage of some side of the picture, so that one chain suits every size. */
record Length(double amount, boolean percent) {
    /** A parameter whose percentages are of {@code whole}, in words. */
    static Parameter<Length> parameter(String name, String whole) {
        return Parameter.of(name, "pixels, or a percentage of " + whole, Length::parse);
    }

    static Length parse(String text) {
        boolean percent = text.endsWith("%");
        String number = percent ? text.substring(0, text.length() - 1) : text;
        return new Length(
                Parameter.number("length", 0, percent ? 1000 : Parameters.MAX_SIDE)
                        .parse(number),
                percent);
    }

    double of(int whole) {
        return percent ? amount * whole / 100 : amount;
    }

    double ofShorterSide(Size size) {
        return of(Math.min(size.width(), size.height()));
    }

    /** The same, rounded. */
    int pixels(Size size) {
        return (int) Math.round(Math.min(Integer.MAX_VALUE / 4.0, ofShorterSide(size)));
    }
}
