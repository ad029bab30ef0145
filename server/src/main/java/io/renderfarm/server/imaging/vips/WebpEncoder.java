package io.renderfarm.server.imaging.vips;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import io.renderfarm.server.imaging.picture.Plane;
import io.renderfarm.server.imaging.picture.Planes;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Optional;

/**
 * Writes lossy WebP from luma and chroma, by calling the libwebp that libvips is linked with. libvips takes only RGB,
 * which libwebp would turn straight back.
 */
final class WebpEncoder {
    /** That of libwebp 1.2, whose structures every version from 0.5 on accepts. Any other refuses it. */
    private static final int ABI_VERSION = 0x020f;

    /** Enough for each of the three structures, whose fields lie at the offsets below on a 64-bit system. */
    private static final int STRUCTURE_BYTES = 512;

    private static final int CONFIG_METHOD = 8;
    private static final int PICTURE_WIDTH = 8;
    private static final int PICTURE_HEIGHT = 12;
    private static final int PICTURE_PLANES = 16;
    private static final int PICTURE_STRIDES = 40;
    private static final int PICTURE_WRITER = 96;
    private static final int PICTURE_WRITERS_DATA = 104;
    private static final int PICTURE_ERROR = 136;
    private static final int WRITER_LENGTH = 8;

    private static final int DEFAULT_PRESET = 0;
    private static final int OUT_OF_MEMORY = 1;
    private static final int BITSTREAM_OUT_OF_MEMORY = 2;
    private static final int BAD_WRITE = 8;

    /** JPEG uses every level, and WebP those of ITU-R BT.601: 16 to 235 for luma, and 16 to 240 for chroma. */
    private static final byte[] LUMA = levels(16, 0, 219);

    private static final byte[] CHROMA = levels(128, 128, 224);

    private final Function configure;
    private final Function encode;
    private final Function writeToMemory;
    private final Function freeMemory;

    private WebpEncoder(NativeLibrary library) {
        configure = library.getFunction("WebPConfigInitInternal");
        encode = library.getFunction("WebPEncode");
        writeToMemory = library.getFunction("WebPMemoryWrite");
        freeMemory = library.getFunction("WebPMemoryWriterClear");
    }

    /** Empty if libvips has no libwebp, or hides it, as the builds with everything in one file do. */
    static Optional<WebpEncoder> behind(Vips vips) {
        try (Scope scope = new Scope(vips)) {
            WebpEncoder encoder = new WebpEncoder(Native.getNativeLibrary(vips.lib));
            encoder.config(scope, 50);
            return Optional.of(encoder);
        } catch (UnsatisfiedLinkError | VipsException e) {
            return Optional.empty();
        }
    }

    /** Takes planes whose chroma is halved, and an effort from 0 to 6. */
    byte[] write(Scope scope, Planes planes, int quality, int effort) throws VipsException {
        Pointer config = config(scope, quality);
        config.setInt(CONFIG_METHOD, effort);
        Size size = planes.size();
        Size half = new Size((size.width() + 1) / 2, (size.height() + 1) / 2);
        Pointer picture = structure(scope);
        picture.setInt(PICTURE_WIDTH, size.width());
        picture.setInt(PICTURE_HEIGHT, size.height());
        picture.setPointer(PICTURE_PLANES, samples(scope, planes.luma(), LUMA));
        for (int i = 0; i < 2; i++) {
            Pointer chroma = planes.chroma().isEmpty()
                    ? neutral(scope, half)
                    : samples(scope, planes.chroma().get(i), CHROMA);
            picture.setPointer(PICTURE_PLANES + (i + 1L) * Long.BYTES, chroma);
        }
        picture.write(PICTURE_STRIDES, new int[] {size.width(), half.width()}, 0, 2);
        Pointer file = structure(scope);
        picture.setPointer(PICTURE_WRITER, writeToMemory);
        picture.setPointer(PICTURE_WRITERS_DATA, file);
        try {
            if (encode.invokeInt(new Object[] {config, picture}) == 0) {
                int error = picture.getInt(PICTURE_ERROR);
                throw new VipsException(
                        "WebPEncode", error == OUT_OF_MEMORY || error == BITSTREAM_OUT_OF_MEMORY || error == BAD_WRITE);
            }
            return file.getPointer(0).getByteArray(0, Math.toIntExact(file.getLong(WRITER_LENGTH)));
        } finally {
            freeMemory.invokeVoid(new Object[] {file});
        }
    }

    private Pointer config(Scope scope, int quality) throws VipsException {
        Pointer config = structure(scope);
        if (configure.invokeInt(new Object[] {config, DEFAULT_PRESET, (float) quality, ABI_VERSION}) == 0) {
            throw new VipsException("WebPConfigInit", false);
        }
        return config;
    }

    /** All zero, which is how libwebp starts a picture and a writer. */
    private static Pointer structure(Scope scope) throws VipsException {
        Pointer memory = scope.allocate(STRUCTURE_BYTES);
        memory.clear(STRUCTURE_BYTES);
        return memory;
    }

    private static Pointer neutral(Scope scope, Size size) throws VipsException {
        Pointer memory = scope.allocate(size.pixels());
        memory.setMemory(0, size.pixels(), (byte) 128);
        return memory;
    }

    private static Pointer samples(Scope scope, Plane plane, byte[] levels) throws VipsException {
        Size size = plane.size();
        Pointer memory = scope.allocate(size.pixels());
        byte[] row = new byte[4 * plane.wordsPerRow()];
        for (int y = 0; y < size.height(); y++) {
            plane.read(y, levels, row);
            memory.write((long) y * size.width(), row, 0, size.width());
        }
        return memory;
    }

    private static byte[] levels(int zero, int jpegZero, int range) {
        byte[] levels = new byte[256];
        for (int level = 0; level < levels.length; level++) {
            levels[level] = (byte) Math.round(zero + (level - jpegZero) * range / 255.0);
        }
        return levels;
    }
}
