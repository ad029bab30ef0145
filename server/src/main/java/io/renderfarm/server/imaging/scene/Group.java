package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Surface;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** Layers, drawn in order, that move and mix as one. Its anchor is its own origin. */
record Group(List<Layer> layers) implements Content {
    @Override
    public Drawing at(Frame frame) throws RenderException {
        List<Layer.Visible> visible = new ArrayList<>();
        for (Layer layer : layers) {
            layer.at(frame).ifPresent(visible::add);
        }
        return new Members(visible);
    }

    private record Members(List<Layer.Visible> layers) implements Drawing {
        @Override
        public Rectangle2D box() {
            return new Rectangle2D.Double();
        }

        @Override
        public Rectangle2D extent(AffineTransform toCanvas) throws RenderException {
            Rectangle2D all = null;
            for (Layer.Visible layer : layers) {
                all = all == null ? layer.extent(toCanvas) : all.createUnion(layer.extent(toCanvas));
            }
            return all == null ? box() : all;
        }

        @Override
        public void draw(Surface surface, AffineTransform toCanvas) throws RenderException {
            for (Layer.Visible layer : layers) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new RenderException(Cause.WORKER_FAULT, "drawing was interrupted");
                }
                layer.draw(surface, toCanvas);
            }
        }
    }
}
