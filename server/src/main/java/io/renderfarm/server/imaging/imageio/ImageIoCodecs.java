package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.Format;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriter;

/** Picks ImageIO's readers and writers by their maker, so that what else is on the class path changes no output. */
final class ImageIoCodecs {
    private static final String JDK = "com.sun.imageio.";
    private static final String TWELVE_MONKEYS = "com.twelvemonkeys.";

    private ImageIoCodecs() {}

    static ImageReader reader(Format format) {
        String maker = format == Format.TIFF || format == Format.WEBP ? TWELVE_MONKEYS : JDK;
        return madeBy(maker, ImageIO.getImageReadersByFormatName(format.name()));
    }

    static ImageWriter writer(String format) {
        return madeBy(JDK, ImageIO.getImageWritersByFormatName(format));
    }

    private static <T> T madeBy(String maker, Iterator<T> candidates) {
        while (candidates.hasNext()) {
            T candidate = candidates.next();
            if (candidate.getClass().getName().startsWith(maker)) {
                return candidate;
            }
        }
        throw new IllegalStateException("an ImageIO plug-in of " + maker + "* is not on the class path");
    }
}
