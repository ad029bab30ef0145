package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.MemoryShortage;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.UndecodableException;
import java.io.EOFException;
import java.io.IOException;
import javax.imageio.ImageReader;
import org.slf4j.LoggerFactory;

/** Runs one of ImageIO's readers over a file, and words whatever it throws as the file's fault. */
final class Reading {
    /** What to do with a reader whose input is set. */
    interface Action<T> {
        T read(ImageReader reader) throws IOException, RenderException;
    }

    private Reading() {}

    static <T> T run(PictureFile file, Action<T> action) throws RenderException, InterruptedException {
        ImageReader reader = ImageIoCodecs.reader(file.format());
        try (PiecesStream stream = new PiecesStream(file)) {
            reader.setInput(stream, false, false);
            T result = action.read(reader);
            Decoder.checkInterrupt();
            return result;
        } catch (IOException | RuntimeException e) {
            // On damaged data the readers throw every kind of unchecked exception, and a retry would do the same.
            Decoder.checkInterrupt();
            throw explain(file.format(), e);
        } finally {
            reader.dispose();
        }
    }

    private static RenderException explain(Format format, Exception failure) {
        LoggerFactory.getLogger(Reading.class).debug("ImageIO could not read a {} file", format, failure);
        if (failure instanceof EOFException || failure.getCause() instanceof EOFException) {
            return Damage.cutShort(format);
        } else if (MemoryShortage.isMeantBy(String.valueOf(failure.getMessage()))) {
            return MemoryShortage.refusal();
        }
        String detail = failure instanceof IOException && failure.getMessage() != null ? failure.getMessage() : "";
        return new UndecodableException(format, "the java engine", detail);
    }
}
