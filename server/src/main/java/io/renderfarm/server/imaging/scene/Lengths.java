package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.paper.PaperSize;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.server.imaging.filter.Parameters;
import java.awt.geom.Point2D;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads lengths in pixels, or in the units of paper at a scene's resolution. */
record Lengths(double dpi) {
    static final Lengths USUAL = new Lengths(PageSize.SCREEN_DPI);

    private static final String UNIT = "\\s*(px|mm|cm|in|pt)";
    private static final Pattern LENGTH = Pattern.compile("(.*?)(?:" + UNIT + ")?");
    private static final Pattern SIDES =
            Pattern.compile("\\+?([\\d.]+)(?:" + UNIT + ")?\\s*[xX×]\\s*\\+?([\\d.]+)(?:" + UNIT + ")?");

    /** A length whose value in pixels lies within bounds. */
    Parameter<Double> within(double min, double max) {
        return Parameter.of(
                "length",
                Parameter.number("length", min, max).expects() + ", in pixels, or as much in mm, cm, in or pt",
                text -> {
                    Matcher length = LENGTH.matcher(text);
                    Parameters.require(length.matches());
                    double pixels = pixels(length.group(1), length.group(2) == null ? "px" : length.group(2));
                    Parameters.require(pixels >= min && pixels <= max);
                    return pixels;
                });
    }

    /** A width and a height in pixels, which need not be whole if they are in another unit. One unit may serve both. */
    Parameter<Point2D> canvas(int mostPixels) {
        return Parameter.of(
                "canvas",
                "WxH, such as 1280x720 or 90x55mm, or paper such as A4 or A4 landscape, with sides up to " + mostPixels
                        + " pixels",
                text -> {
                    Optional<PaperSize> paper = PaperSize.named(text);
                    Matcher sides = SIDES.matcher(paper.map(size -> size.width() + "x" + size.height() + "pt")
                            .orElse(text));
                    Parameters.require(sides.matches());
                    String unit =
                            sides.group(4) != null ? sides.group(4) : sides.group(2) != null ? sides.group(2) : "px";
                    return new Point2D.Double(
                            side(sides.group(1), sides.group(2) != null ? sides.group(2) : unit, mostPixels),
                            side(sides.group(3), unit, mostPixels));
                });
    }

    private double side(String number, String unit, int mostPixels) {
        double pixels = unit.equals("px") ? Integer.parseInt(number) : pixels(number, unit);
        Parameters.require(Math.round(pixels) >= 1 && Math.round(pixels) <= mostPixels);
        return pixels;
    }

    private double pixels(String number, String unit) {
        double amount = new BigDecimal(number).doubleValue();
        return switch (unit) {
            case "mm" -> amount * dpi / 25.4;
            case "cm" -> amount * dpi / 2.54;
            case "in" -> amount * dpi;
            case "pt" -> amount * dpi / 72;
            default -> amount;
        };
    }
}
