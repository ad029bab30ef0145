package io.renderfarm.server.imaging.format.webp;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.AnimationDecoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.ImageEngine;
import io.renderfarm.server.imaging.codec.Interleaved;
import io.renderfarm.server.imaging.codec.RowSink;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;

/** Plays a WebP animation on a canvas, with an engine decoding each frame as a still picture. */
public final class WebpAnimationDecoder extends AnimationDecoder {
    private final WebpFile file;
    private final ImageEngine engine;

    public WebpAnimationDecoder(WebpFile file, ImageEngine engine) {
        super(file, 0);
        this.file = file;
        this.engine = engine;
    }

    @Override
    public Footprint footprint(Size wanted) {
        long frame = 4 * header().sampleBytes();
        return super.footprint(wanted).plus(new Footprint(frame, frame));
    }

    @Override
    protected void play(int index) throws RenderException, InterruptedException {
        WebpFile.Frame frame = file.frames().get(index);
        Size size = frame.placement().size();
        begin(frame.placement());
        engine.open(frame.asStill()).next(size, new Painter(size.width()));
    }

    private final class Painter implements RowSink {

        private final int[] packed;
        private int row;

        Painter(int width) {

            packed = new int[width];
        }

        @Override
        public void begin(Grid grid) {}

        @Override
        public void add(int[] argb, int offset) {
            draw(row++, argb, offset);
        }

        @Override
        public void addRgb(byte[] rgb, int offset) {
            Arrays.setAll(packed, x -> 0xff000000 | Interleaved.rgb(rgb, offset + 3 * x));
            add(packed, 0);
        }
    }
}
