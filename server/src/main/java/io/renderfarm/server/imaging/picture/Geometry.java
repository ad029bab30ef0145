package io.renderfarm.server.imaging.picture;

/**
 * Where an input's content lies in a result, in shares of the result's sides: the axes are swapped or not, and then the
 * whole input becomes this rectangle. A negative width or height mirrors it.
 */
public record Geometry(boolean swaps, double left, double top, double width, double height) {
    public static final Geometry SAME = new Geometry(false, 0, 0, 1, 1);

    /** A rectangle in shares of a picture's sides. */
    public record Area(double left, double top, double width, double height) {
        public static Area around(double x, double y, double width, double height) {
            return new Area(x - width / 2, y - height / 2, width, height);
        }

        public double centreX() {
            return left + width / 2;
        }

        public double centreY() {
            return top + height / 2;
        }

        public boolean centreIsInside() {
            return centreX() >= 0 && centreX() <= 1 && centreY() >= 0 && centreY() <= 1;
        }

        /** The part that is inside the picture. */
        public Area clipped() {
            double x = Math.max(0, left);
            double y = Math.max(0, top);
            return new Area(x, y, Math.min(1, left + width) - x, Math.min(1, top + height) - y);
        }
    }

    /** For an input that becomes {@code placed} pixels, with its corner at {@code (x, y)} of the result. */
    public static Geometry placing(Size placed, int x, int y, Size result) {
        double width = result.width();
        double height = result.height();
        return new Geometry(false, x / width, y / height, placed.width() / width, placed.height() / height);
    }

    /** This, and then another. */
    public Geometry then(Geometry next) {
        return new Geometry(
                swaps != next.swaps,
                next.left + next.width * (next.swaps ? top : left),
                next.top + next.height * (next.swaps ? left : top),
                next.width * (next.swaps ? height : width),
                next.height * (next.swaps ? width : height));
    }

    /** Whether it turns or mirrors. */
    public boolean turns() {
        return swaps || width < 0 || height < 0;
    }

    /** Where an area of the input lies in the result, or beyond its edges. */
    public Area map(Area area) {
        Geometry both = new Geometry(false, area.left, area.top, area.width, area.height).then(this);
        return new Area(
                both.left + Math.min(0, both.width),
                both.top + Math.min(0, both.height),
                Math.abs(both.width),
                Math.abs(both.height));
    }
}
