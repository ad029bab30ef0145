package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Blend;
import io.renderfarm.server.imaging.filter.Gravity;
import io.renderfarm.server.imaging.filter.Spreading;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.text.MissingLetterException;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;

/**
 * Content with its place, its time and the way it mixes with what lies beneath.
 *
 * @param origin where the scene's text has it, for messages
 * @param filters those that run on what it has drawn, in the canvas's pixels
 */
record Layer(
        Yaml origin,
        Content content,
        LayerPlacement placement,
        Timing timing,
        Track<Double> opacity,
        Blend blend,
        LayerFilters filters) {
    static final Parameter<Gravity> GRAVITY = Parameter.of("gravity", Gravity.EXPECTS, Gravity::parse);

    /** The layer is seen from {@code first} to {@code last}, and its keyframes and sequences run {@code delay} frames late. */
    record Timing(int first, int last, int delay) {}

    /** The layer in one frame, or nothing while it cannot be seen. */
    Optional<Visible> at(Frame outer) throws RenderException {
        Frame frame = outer.delayed(timing.delay);
        if (outer.time() < timing.first || outer.time() > timing.last || opacity.at(frame) == 0) {
            return Optional.empty();
        }
        try {
            return Optional.of(new Visible(this, frame, content.at(frame), filters.at(frame)));
        } catch (IllegalArgumentException e) {
            throw origin.error(String.valueOf(e.getMessage())).with(MissingLetterException.detailOf(e));
        }
    }

    /** A layer that is ready to draw. */
    record Visible(Layer layer, Frame frame, Content.Drawing drawing, List<Step> steps) {
        /** The part of the canvas that it may touch. */
        Rectangle2D extent(AffineTransform parent) throws RenderException {
            Rectangle area = area(toCanvas(parent));
            Size size = new Size(area.width, area.height);
            for (Step step : steps) {
                size = step.outputSize(size);
            }
            return Figures.grown(
                    area, Math.max(0, Math.max(size.width() - area.width, size.height() - area.height) / 2.0 + 1));
        }

        void draw(Surface surface, AffineTransform parent) throws RenderException {
            AffineTransform toCanvas = toCanvas(parent);
            if (Math.abs(toCanvas.getDeterminant()) < 1e-12 || !extent(parent).intersects(surface.area())) {
                return;
            }
            double opacity = layer.opacity.at(frame);
            if (opacity == 1 && layer.blend == Blend.NORMAL && steps.isEmpty()) {
                drawing.draw(surface, toCanvas);
                return;
            }
            Rectangle area = area(toCanvas);
            // Filters see the whole layer where that is affordable, so that it keeps its look while it leaves the
            // canvas.
            if (steps.isEmpty() || (double) area.width * area.height > frame.maxPixels() / 4.0) {
                area = area.intersection(Figures.grown(surface.area(), reach()).getBounds());
            }
            if (area.isEmpty()) {
                return;
            }
            frame.size(area.width, area.height);
            Surface own = new Surface(area);
            drawing.draw(own, toCanvas);
            Picture result = frame.filter(own.picture(), steps);
            surface.blend(
                    result,
                    area.x + (area.width - result.width()) / 2,
                    area.y + (area.height - result.height()) / 2,
                    opacity,
                    layer.blend);
        }

        private AffineTransform toCanvas(AffineTransform parent) {
            return layer.placement.toCanvas(parent, drawing.box(), frame);
        }

        private Rectangle area(AffineTransform toCanvas) throws RenderException {
            Rectangle2D plane = Figures.grown(new Rectangle2D.Double(), 100 * Figures.FAR);
            Rectangle area = Figures.grown(drawing.extent(toCanvas), reach())
                    .createIntersection(plane)
                    .getBounds();
            area.setSize(Math.max(1, area.width), Math.max(1, area.height));
            return area;
        }

        private int reach() {
            return steps.stream()
                    .mapToInt(step -> step instanceof Spreading spreading ? spreading.reach() : 0)
                    .sum();
        }
    }
}
