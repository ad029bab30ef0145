package io.renderfarm.client.tracker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.farm.FarmTask;
import io.renderfarm.client.store.RemoteLocation;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One rendition's result, in a file, in a bucket or in memory. */
public final class ImageOutput {
    private final Output output;
    private final @Nullable Path file;
    private final @Nullable RemoteLocation object;

    ImageOutput(FarmTask.Stored stored) {
        this.output = stored.output();
        this.object = stored.target() instanceof RemoteLocation remote ? remote : null;
        this.file = stored.target() == null ? null : stored.target().file().orElse(null);
    }

    /** The format that it is in. */
    public Format format() {
        return output.format();
    }

    /** In pixels. */
    public int width() {
        return output.width();
    }

    /** In pixels; of an animation, one frame's. */
    public int height() {
        return output.height();
    }

    /** In bytes. */
    public long size() {
        return output.size();
    }

    /** The file that was written, if the rendition named one. */
    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    /** The object that was written, as {@code s3://BUCKET/KEY}, if the rendition named one. */
    public Optional<URI> url() {
        return Optional.ofNullable(object).map(RemoteLocation::uri);
    }

    /** A copy of the encoded content, read from the file or the object if there is one. */
    public byte[] bytes() throws IOException {
        if (object != null) {
            try (InputStream in = object.readAlone()) {
                return in.readAllBytes();
            }
        }
        return file != null
                ? Files.readAllBytes(file)
                : requireNonNull(output.bytes()).clone();
    }

    /**
     * The first frame, decoded anew, as {@code TYPE_INT_RGB} or {@code TYPE_INT_ARGB}.
     *
     * @throws IOException if this program's ImageIO cannot read the format, as with WebP and AVIF
     */
    public BufferedImage image() throws IOException {
        return Images.read(bytes(), format());
    }

    /**
     * The ARGB pixels of a rectangle, row by row, as {@code PixelGrabber} gives them.
     *
     * @throws IllegalArgumentException if the rectangle is not inside the picture
     */
    public int[] pixels(int x, int y, int width, int height) throws IOException {
        if (x < 0 || y < 0 || width < 0 || height < 0 || width > width() - x || height > height() - y) {
            throw new IllegalArgumentException(
                    width + "x" + height + " at " + x + "," + y + " is not inside " + width() + "x" + height());
        }
        return image().getRGB(x, y, width, height, null, 0, width);
    }
}
