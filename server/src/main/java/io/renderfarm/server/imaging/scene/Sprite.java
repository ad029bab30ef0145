package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Gravity;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.List;

/** An image layer. A width or height of 0 stands for one that was not given. */
record Sprite(
        Sequence file,
        SpriteRegion region,
        Track<Double> width,
        Track<Double> height,
        Fit fit,
        Gravity gravity,
        LayerFilters filters)
        implements Content {
    static final String KEYS = "file sequence optional stand-in hold loop width height fit gravity source sheet cell";

    enum Fit {
        CONTAIN,
        COVER,
        FILL
    }

    static Sprite read(Fields fields, LayerFilters filters, SceneReferences needs) throws RenderException {
        return new Sprite(
                Sequence.read(fields, needs),
                SpriteRegion.read(fields),
                fields.length("width", 1, Figures.FAR, 0),
                fields.length("height", 1, Figures.FAR, 0),
                fields.choice("fit", Fit.CONTAIN),
                fields.get("gravity", Layer.GRAVITY, Gravity.CENTRE),
                filters);
    }

    @Override
    public Drawing at(Frame frame) throws RenderException {
        String name = file.at(frame);
        Rectangle part = region.of(frame.context().picture(name).size(), frame);
        double boxWidth = width.at(frame);
        double boxHeight = height.at(frame);
        double across = boxWidth / part.width;
        double down = boxHeight / part.height;
        if (across == 0 || down == 0) {
            double scale = across + down == 0 ? 1 : across + down;
            Rectangle2D box = new Rectangle2D.Double(0, 0, part.width * scale, part.height * scale);
            return placed(name, part, box, box, frame);
        }
        Rectangle2D box = new Rectangle2D.Double(0, 0, boxWidth, boxHeight);
        return switch (fit) {
            case FILL -> placed(name, part, box, box, frame);
            case CONTAIN -> {
                double scale = Math.min(across, down);
                yield placed(name, part, box, within(box, part.width * scale, part.height * scale), frame);
            }
            case COVER -> {
                double scale = Math.max(across, down);
                Size size = Size.rounded(boxWidth / scale, boxHeight / scale);
                Rectangle2D kept = within(part, size.width(), size.height());
                yield placed(
                        name,
                        new Rectangle((int) kept.getX(), (int) kept.getY(), size.width(), size.height()),
                        box,
                        box,
                        frame);
            }
        };
    }

    private Rectangle2D within(Rectangle2D box, double innerWidth, double innerHeight) {
        return new Rectangle2D.Double(
                box.getX() + Math.floor((box.getWidth() - innerWidth) * gravity.across() + 1e-6),
                box.getY() + Math.floor((box.getHeight() - innerHeight) * gravity.down() + 1e-6),
                innerWidth,
                innerHeight);
    }

    private Drawing placed(String name, Rectangle part, Rectangle2D box, Rectangle2D place, Frame frame)
            throws RenderException {
        Resampler unfiltered = size -> resampled(name, part, size, frame);
        List<Step> steps = filters.at(frame);
        if (steps.isEmpty()) {
            return new Placed(unfiltered, new Size(part.width, part.height), box, place, frame);
        }
        Picture before = unfiltered.at(frame.size(place.getWidth(), place.getHeight()));
        Picture after = frame.filter(before, steps);
        double grownWidth = place.getWidth() + after.width() - before.width();
        double grownHeight = place.getHeight() + after.height() - before.height();
        Rectangle2D grown = new Rectangle2D.Double(
                place.getX() + Math.floorDiv(before.width() - after.width(), 2),
                place.getY() + Math.floorDiv(before.height() - after.height(), 2),
                grownWidth,
                grownHeight);
        return new Placed(size -> frame.scale(after, size), after.size(), box, grown, frame);
    }

    /**
     * A whole picture, or most of one that covers its box, is scaled once and cached, as a background stays the same
     * from frame to frame. A chosen part is cut first, so that its neighbours do not bleed in.
     */
    private Picture resampled(String name, Rectangle part, Size size, Frame frame) throws RenderException {
        Picture whole = frame.context().picture(name);
        Size partSize = new Size(part.width, part.height);
        if (size.equals(partSize)
                || !region.equals(SpriteRegion.WHOLE)
                || whole.size().pixels() > 4 * partSize.pixels()) {
            return frame.scale(whole.crop(part.x, part.y, partSize), size);
        }
        Size scaled = frame.size(
                (double) size.width() * whole.width() / part.width,
                (double) size.height() * whole.height() / part.height);
        Rectangle2D kept = within(new Rectangle(scaled.width(), scaled.height()), size.width(), size.height());
        return frame.context().picture(name, scaled).crop((int) kept.getX(), (int) kept.getY(), size);
    }

    private interface Resampler {
        Picture at(Size size) throws RenderException;
    }

    /**
     * Resampled with Lanczos to the size that it has on the canvas, so that the surface only moves and turns it.
     *
     * @param natural the size of its pixels before that
     */
    private record Placed(Resampler pixels, Size natural, Rectangle2D box, Rectangle2D place, Frame frame)
            implements Drawing {
        /** Resampling twice softens nothing that can be seen if the second pass reduces by this much. */
        private static final double LEVEL_RATIO = Math.sqrt(2);

        @Override
        public Rectangle2D extent(AffineTransform toCanvas) {
            return Figures.grown(toCanvas.createTransformedShape(place).getBounds2D(), 2);
        }

        @Override
        public void draw(Surface surface, AffineTransform toCanvas) throws RenderException {
            double across = place.getWidth() * StrictMath.hypot(toCanvas.getScaleX(), toCanvas.getShearY());
            double down = place.getHeight() * StrictMath.hypot(toCanvas.getShearX(), toCanvas.getScaleY());
            // A deep zoom is resampled only as far as memory allows, and Java2D does the rest.
            double share = Math.min(1, Math.sqrt(frame.maxPixels() / 5.0 / (across * down)));
            Size drawn = frame.size(across * share, down * share);
            boolean between = Surface.isUpright(toCanvas)
                    && !Surface.isOnWholePixels(
                            toCanvas.createTransformedShape(place).getBounds2D());
            Picture picture = pixels.at(between ? level(drawn) : drawn);
            AffineTransform pixelsToCanvas = new AffineTransform(toCanvas);
            pixelsToCanvas.translate(place.getX(), place.getY());
            pixelsToCanvas.scale(place.getWidth() / picture.width(), place.getHeight() / picture.height());
            surface.draw(picture, pixelsToCanvas);
        }

        /**
         * A picture that lies between pixels is resampled as it is placed. For that it has a few fixed sizes, so that
         * the frames of a zoom share them.
         */
        private Size level(Size drawn) throws RenderException {
            double needed = LEVEL_RATIO
                    * Math.max((double) drawn.width() / natural.width(), (double) drawn.height() / natural.height());
            double scale = 1;
            while (scale / LEVEL_RATIO >= needed) {
                scale /= LEVEL_RATIO;
            }
            return scale == 1 ? natural : frame.size(scale * natural.width(), scale * natural.height());
        }
    }
}
