package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Surface;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;

/** What a layer shows, in the layer's own coordinates. */
interface Content {
    Drawing at(Frame frame) throws RenderException;

    /** The content as it is in one frame. */
    interface Drawing {
        /** What the layer's anchor refers to. */
        Rectangle2D box();

        /** A rectangle of the canvas outside which it draws nothing. */
        Rectangle2D extent(AffineTransform toCanvas) throws RenderException;

        void draw(Surface surface, AffineTransform toCanvas) throws RenderException;
    }
}
