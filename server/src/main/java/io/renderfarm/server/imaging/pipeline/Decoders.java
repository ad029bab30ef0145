package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ImageEngine;
import io.renderfarm.server.imaging.codec.PictureSource;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.UndecodableException;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.jpeg.read.JpegReader;
import io.renderfarm.server.imaging.format.png.PngReader;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** The order in which decoders are tried: our own for an ordinary JPEG or PNG, and then each engine's. */
public final class Decoders {
    /** What is done with a file once it is open. It may be run again with the next decoder. */
    public interface Action<T> {
        T run(PictureSource source) throws RenderException, InterruptedException;
    }

    private Decoders() {}

    /** A file that one cannot decode goes to the next, and the last one's reason stands. There must be an engine. */
    public static <T> T tryInTurn(
            PictureFile file, List<ImageEngine> engines, Consumer<Format> beforeNativeDecoder, Action<T> action)
            throws RenderException, InterruptedException {
        if (file instanceof JpegFile jpeg && jpeg.isUnjudged()) {
            return tryUnjudged(jpeg, engines, beforeNativeDecoder, action);
        }
        Optional<? extends PictureSource> own = own(file);
        for (int turn = own.isPresent() ? -1 : 0; ; turn++) {
            if (turn >= 0 && engines.get(turn).decodesNatively(file.format())) {
                beforeNativeDecoder.accept(file.format());
            }
            try {
                return action.run(
                        turn < 0 ? own.orElseThrow() : engines.get(turn).open(file));
            } catch (UndecodableException e) {
                if (turn == engines.size() - 1) {
                    throw e.asVerdict();
                }
            }
        }
    }

    /** Its end is searched for only if our reader does not find it where it belongs. */
    private static <T> T tryUnjudged(
            JpegFile file, List<ImageEngine> engines, Consumer<Format> beforeNativeDecoder, Action<T> action)
            throws RenderException, InterruptedException {
        Optional<? extends PictureSource> own = own(file);
        try {
            if (own.isPresent()) {
                return action.run(own.get());
            }
        } catch (UndecodableException e) {
            LoggerFactory.getLogger(Decoders.class).debug("searching for a JPEG's end: {}", e.reason());
        }
        return tryInTurn(file.exact(), engines, beforeNativeDecoder, action);
    }

    private static Optional<? extends PictureSource> own(PictureFile file) {
        if (file instanceof JpegFile jpeg) {
            return JpegReader.open(jpeg);
        }
        return file.format() == Format.PNG ? PngReader.open(file) : Optional.empty();
    }
}
