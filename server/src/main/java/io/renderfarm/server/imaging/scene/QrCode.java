package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.spi.OnDemand;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Surface;
import java.awt.Color;
import java.awt.Paint;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.function.IntToDoubleFunction;

/**
 * A qr layer.
 *
 * @param margin the blank border, in the code's squares, which is part of the width
 */
record QrCode(
        String text,
        Track<Double> width,
        QrEncoder.Correction correction,
        int margin,
        Paints.Fill fill,
        Paints.Fill background)
        implements Content {
    static final String KEYS = "text width correction margin fill background";

    /** From this many pixels to a square, scanners do not mind that some squares have one more than others. */
    private static final int UNEVEN_FROM = 4;

    private static final QrEncoder ENCODER =
            OnDemand.create(QrEncoder.class, "io.renderfarm.server.imaging.scene.zxing.ZxingEncoder");

    static QrCode read(Fields fields, SceneReferences needs) throws RenderException {
        return new QrCode(
                needs.text(fields.get("text")),
                fields.length("width", 1, Figures.FAR),
                fields.choice("correction", QrEncoder.Correction.M),
                fields.get("margin", Parameter.integer("margin", 0, 100), 4),
                Paints.read(fields, "fill", needs).orElse((frame, box) -> Color.BLACK),
                Paints.read(fields, "background", needs).orElse((frame, box) -> Color.WHITE));
    }

    @Override
    public Drawing at(Frame frame) throws RenderException {
        double side = width.at(frame);
        boolean[][] dark = frame.use(text, filled -> encode(filled, side));
        Rectangle2D box = new Rectangle2D.Double(0, 0, side, side);
        return new Squares(dark, margin, box, fill.at(frame, box), background.at(frame, box));
    }

    private boolean[][] encode(String filled, double side) {
        if (filled.isEmpty()) {
            throw new IllegalArgumentException("a QR code needs some text");
        }
        boolean[][] dark = ENCODER.encode(filled, correction);
        if (side < dark.length + 2 * margin) {
            throw new IllegalArgumentException("the QR code has " + (dark.length + 2 * margin)
                    + " squares a side, so its width must be at least as many pixels");
        }
        return dark;
    }

    private record Squares(boolean[][] dark, int margin, Rectangle2D box, Paint ink, Paint paper) implements Drawing {
        @Override
        public Rectangle2D extent(AffineTransform toCanvas) {
            return Figures.grown(toCanvas.createTransformedShape(box).getBounds2D(), 1);
        }

        @Override
        public void draw(Surface surface, AffineTransform toCanvas) {
            // Unless it is askew, each of the layer's axes runs along one of the canvas's.
            boolean upright = Math.abs(toCanvas.getShearX()) + Math.abs(toCanvas.getShearY()) < 1e-9;
            boolean sideways = Math.abs(toCanvas.getScaleX()) + Math.abs(toCanvas.getScaleY()) < 1e-9;
            Axis across = sideways
                    ? new Axis(toCanvas.getShearY(), toCanvas.getTranslateY())
                    : new Axis(upright ? toCanvas.getScaleX() : 0, toCanvas.getTranslateX());
            Axis down = sideways
                    ? new Axis(toCanvas.getShearX(), toCanvas.getTranslateX())
                    : new Axis(upright ? toCanvas.getScaleY() : 0, toCanvas.getTranslateY());
            Rectangle2D sheet = new Rectangle2D.Double();
            sheet.setFrameFromDiagonal(
                    across.snap(0), down.snap(0), across.snap(box.getWidth()), down.snap(box.getHeight()));
            surface.fill(sheet, paper, toCanvas);
            surface.fill(squares(edges(across), edges(down)), ink, toCanvas);
        }

        /** Where each square starts, on a whole pixel of the canvas. Small squares are all alike, in a wider margin. */
        private IntToDoubleFunction edges(Axis axis) {
            double even = box.getWidth() / (dark.length + 2 * margin);
            double pixels = even * Math.abs(axis.scale) + 1e-9;
            if (pixels < 1) {
                return i -> even * (margin + i);
            }
            double step = pixels < UNEVEN_FROM ? Math.floor(pixels) / Math.abs(axis.scale) : even;
            double first = axis.snap((box.getWidth() - step * dark.length) / 2);
            return i -> axis.snap(first + step * i);
        }

        /** One shape, so that no seam shows between squares that are askew. */
        private Shape squares(IntToDoubleFunction x, IntToDoubleFunction y) {
            Path2D path = new Path2D.Double();
            Rectangle2D square = new Rectangle2D.Double();
            for (int row = 0; row < dark.length; row++) {
                for (int column = 0; column < dark.length; column++) {
                    if (dark[row][column]) {
                        square.setFrameFromDiagonal(
                                x.applyAsDouble(column),
                                y.applyAsDouble(row),
                                x.applyAsDouble(column + 1),
                                y.applyAsDouble(row + 1));
                        path.append(square, false);
                    }
                }
            }
            return path;
        }
    }

    /** How one of the layer's coordinates becomes one of the canvas's. A scale of 0 says that it does not. */
    private record Axis(double scale, double shift) {
        double snap(double place) {
            return scale == 0 ? place : (Math.floor(place * scale + shift + 0.5) - shift) / scale;
        }
    }
}
