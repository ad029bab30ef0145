package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.WebpFile;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Plays a WebP animation on a canvas, with an engine decoding each frame as a still picture. */
public final class WebpAnimationDecoder implements Decoder {
    private final WebpFile file;
    private final ImageEngine engine;
    private @Nullable Canvas canvas;
    private int index;

    public WebpAnimationDecoder(WebpFile file, ImageEngine engine) {
        this.file = file;
        this.engine = engine;
    }

    @Override
    public Header header() {
        return file.header().orElseThrow();
    }

    @Override
    public Footprint footprint(Size wanted) {
        long frame = 4 * header().sampleBytes();
        return Canvas.footprint(header().stored()).plus(new Footprint(frame, frame));
    }

    @Override
    public void next(Size wanted, RowSink sink) throws RenderException, InterruptedException {
        if (canvas == null) {
            canvas = new Canvas(header().stored(), 0);
        }
        WebpFile.Frame frame = file.frames().get(index++);
        canvas.begin(frame.placement());
        engine.open(frame.asStill())
                .next(
                        frame.placement().size(),
                        new Painter(canvas, frame.placement().size().width()));
        canvas.showTo(sink, header().profile());
    }

    private static final class Painter implements RowSink {
        private final Canvas canvas;
        private final int[] packed;
        private int row;

        Painter(Canvas canvas, int width) {
            this.canvas = canvas;
            packed = new int[width];
        }

        @Override
        public void begin(Grid grid) {}

        @Override
        public void add(int[] argb, int offset) {
            canvas.draw(row++, argb, offset);
        }

        @Override
        public void addRgb(byte[] rgb, int offset) {
            Arrays.setAll(packed, x -> 0xff000000 | Interleaved.rgb(rgb, offset + 3 * x));
            add(packed, 0);
        }
    }
}
