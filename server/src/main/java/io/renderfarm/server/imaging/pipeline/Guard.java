package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.picture.Size;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;

/** Applies a worker's limits, each in words that name the flag which raises it. */
public record Guard(Limits limits) {
    /** A larger file is mapped, because the heap is not claimed for a task until its header has been read. */
    private static final int LARGEST_ON_HEAP = 8 << 20;

    /** A picture is one array, and as bytes with alpha it must be one too. */
    private static final long MOST_PIXELS_IN_MEMORY = (Integer.MAX_VALUE - 8) / 4;

    /** Rows and filter kernels take memory by the side, not by the area. */
    private static final int LONGEST_SIDE = 1_000_000;

    public ByteBuffer read(Path path) throws RenderException, InterruptedException {
        try {
            BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                throw new RenderException(Cause.BAD_INPUT, "not a regular file");
            }
            checkBytes(attributes.size());
            if (attributes.size() <= LARGEST_ON_HEAP) {
                return ByteBuffer.wrap(Files.readAllBytes(path));
            }
            try (FileChannel channel = FileChannel.open(path)) {
                return channel.map(FileChannel.MapMode.READ_ONLY, 0, attributes.size());
            }
        } catch (NoSuchFileException e) {
            throw new RenderException(Cause.BAD_INPUT, "no such file");
        } catch (AccessDeniedException e) {
            throw new RenderException(Cause.BAD_INPUT, "permission to read it is denied");
        } catch (IOException e) {
            Decoder.checkInterrupt();
            throw new RenderException(Cause.BAD_INPUT, "the file cannot be read: " + e.getMessage());
        }
    }

    public void checkBytes(long bytes) throws RenderException {
        check(bytes, limits.bytes(), "the file has", "bytes", "--max-bytes");
        if (bytes > Integer.MAX_VALUE) {
            throw new RenderException(Cause.TOO_LARGE, "the file is over 2 GiB, which is the most that can be read");
        }
    }

    void checkSource(Header header) throws RenderException {
        check(
                header.stored().pixels(),
                limits.pixels(),
                "the picture is " + header.upright() + ", which is",
                "pixels",
                "--max-pixels");
        check(header.frames(), limits.frames(), "the animation has", "frames", "--max-frames");
        checkSides(header.upright());
    }

    /** A scene's canvas is both a source and an output, so one message names all that stands in its way. */
    public void checkCanvas(Size size) throws RenderException {
        if (size.pixels() > limits.pixels()) {
            String remedy = size.pixels() > MOST_PIXELS_IN_MEMORY
                    ? "make it smaller, as one picture cannot hold that many"
                    : size.pixels() > limits.outputPixels()
                            ? "--max-pixels and --max-output-pixels together raise it"
                            : "--max-pixels raises it";
            throw new RenderException(
                    Cause.TOO_LARGE,
                    String.format(
                            Locale.ROOT,
                            "the canvas is %s, which is %,d pixels, over the limit of %,d; %s",
                            size,
                            size.pixels(),
                            limits.pixels(),
                            remedy));
        }
    }

    /** Checks a picture that a chain holds in memory. */
    void checkOutput(Size size, int frames) throws RenderException {
        long pixels = size.pixels() > Long.MAX_VALUE / frames ? Long.MAX_VALUE : size.pixels() * frames;
        if (pixels > limits.outputPixels()) {
            String what = frames == 1 ? size.toString() : frames + " frames of " + size;
            check(
                    pixels,
                    limits.outputPixels(),
                    "the output would be " + what + ", which is",
                    "pixels",
                    "--max-output-pixels");
        } else if (size.pixels() > MOST_PIXELS_IN_MEMORY) {
            throw new RenderException(
                    Cause.TOO_LARGE, "the output would be " + size + ", which is more than one picture can hold");
        }
        checkSides(size);
    }

    private static void checkSides(Size size) throws RenderException {
        if (Math.max(size.width(), size.height()) > LONGEST_SIDE) {
            throw new RenderException(
                    Cause.TOO_LARGE, "a picture of " + size + " has a side of more than " + LONGEST_SIDE + " pixels");
        }
    }

    private static void check(long amount, long limit, String subject, String unit, String flag)
            throws RenderException {
        if (amount > limit) {
            throw new RenderException(
                    Cause.TOO_LARGE,
                    String.format(
                            Locale.ROOT,
                            "%s %,d %s, over the limit of %,d; %s raises it",
                            subject,
                            amount,
                            unit,
                            limit,
                            flag));
        }
    }
}
