package io.renderfarm.server.imaging.vips;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Interleaved;
import io.renderfarm.server.imaging.codec.MemoryShortage;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Calls libvips for one thread, and owns every native object that comes of it. Closing frees them last first, so the
 * memory that a lazy image reads outlives the image.
 */
final class Scope implements AutoCloseable {
    static final int UCHAR = 0;
    static final int USHORT = 2;
    static final int UINT = 4;
    static final int FLOAT = 6;
    static final int DOUBLE = 8;

    static final int GRAY = 1;
    static final int CMYK = 15;
    static final int SRGB = 22;

    private static final String PROFILE = "icc-profile-data";
    private static final int STRIP_PIXELS = 1 << 15;
    private static final double PIXELS_PER_MM = 72 / 25.4;

    /** Takes a strip of whole rows, which is valid only during the call. */
    interface StripReader {
        void read(Pointer samples, int rows);
    }

    /** An image, whose pixels are not made before they are asked for. */
    record Image(Pointer pointer, Size size, int bands, int format, int interpretation) {}

    private final Vips vips;
    private final LibVips lib;
    private final ArrayDeque<Runnable> releases = new ArrayDeque<>();

    Scope(Vips vips) {
        this.vips = vips;
        lib = vips.lib;
    }

    /** Copies a file into native memory, as the blob that loaders take. */
    Pointer blob(List<ByteBuffer> pieces) throws VipsException {
        long length = pieces.stream().mapToLong(ByteBuffer::limit).sum();
        Pointer memory = allocate(length);
        long at = 0;
        for (ByteBuffer piece : pieces) {
            memory.getByteBuffer(at, piece.limit()).put(0, piece, 0, piece.limit());
            at += piece.limit();
        }
        return area(lib.vips_blob_new(null, memory, length));
    }

    Pointer doubles(double... values) {
        return area(lib.vips_array_double_new(values, values.length));
    }

    Image image(Picture picture) throws VipsException {
        int bands = Interleaved.bands(picture);
        int pixels = picture.argb().length;
        Pointer memory = allocate((long) pixels * bands);
        byte[] strip = new byte[Math.min(pixels, STRIP_PIXELS) * bands];
        for (int from = 0; from < pixels; from += STRIP_PIXELS) {
            int count = Math.min(STRIP_PIXELS, pixels - from);
            Interleaved.unpack(picture, from, count, strip);
            memory.write((long) from * bands, strip, 0, count * bands);
        }
        Pointer image = own(
                "new_from_memory",
                lib.vips_image_new_from_memory(
                        memory, (long) pixels * bands, picture.width(), picture.height(), bands, UCHAR));
        lib.vips_image_init_fields(
                image, picture.width(), picture.height(), bands, UCHAR, 0, SRGB, PIXELS_PER_MM, PIXELS_PER_MM);
        return new Image(image, picture.size(), bands, UCHAR, SRGB);
    }

    /** Runs an operation whose arguments are its inputs, the image that it makes, and then the rest. */
    Image call(String operation, List<Pointer> inputs, Object... rest) throws VipsException {
        Pointer image = own(operation, invoke(operation, inputs, Arrays.asList(rest)));
        Size size = new Size(lib.vips_image_get_width(image), lib.vips_image_get_height(image));
        return new Image(
                image,
                size,
                lib.vips_image_get_bands(image),
                lib.vips_image_get_format(image),
                lib.vips_image_get_interpretation(image));
    }

    Image call(String operation, Image input, Object... rest) throws VipsException {
        return call(operation, List.of(input.pointer), rest);
    }

    byte[] save(String saver, Image image, List<Object> options) throws VipsException {
        LongByReference length = new LongByReference();
        Pointer bytes = lib.vips_blob_get(area(invoke(saver, List.of(image.pointer), options)), length);
        return bytes.getByteArray(0, Math.toIntExact(length.getValue()));
    }

    /** Makes every pixel now, on a thread of libvips's own. */
    Image inMemory(Image image) throws VipsException {
        Pointer copy = own("copy_memory", lib.vips_image_copy_memory(image.pointer));
        return new Image(copy, image.size, image.bands, image.format, image.interpretation);
    }

    int pages(Image image) {
        return lib.vips_image_get_n_pages(image.pointer);
    }

    /** The ICC profile that a loader found. */
    byte @Nullable [] profile(Image image) {
        PointerByReference data = new PointerByReference();
        LongByReference length = new LongByReference();
        boolean found = lib.vips_image_get_typeof(image.pointer, PROFILE) != 0
                && lib.vips_image_get_blob(image.pointer, PROFILE, data, length) == 0;
        return found ? data.getValue().getByteArray(0, Math.toIntExact(length.getValue())) : null;
    }

    /** Pulls the pixels from top to bottom on this thread, which is when a lazy image is decoded and may fail. */
    void read(Image image, int stripRows, StripReader reader) throws VipsException, InterruptedException {
        Pointer region = own("region_new", lib.vips_region_new(image.pointer));
        LongByReference length = new LongByReference();
        for (int top = 0; top < image.size.height(); top += stripRows) {
            Decoder.checkInterrupt();
            int rows = Math.min(stripRows, image.size.height() - top);
            Pointer samples = lib.vips_region_fetch(region, 0, top, image.size.width(), rows, length);
            if (samples == null) {
                throw failure("region_fetch");
            }
            try {
                reader.read(samples, rows);
            } finally {
                lib.g_free(samples);
            }
        }
    }

    @Override
    public void close() {
        while (!releases.isEmpty()) {
            releases.pop().run();
        }
    }

    /** Whether so much native memory can be had now. None of it is touched. */
    static boolean canAllocate(long length) {
        long address = Native.malloc(Math.max(1, length));
        Native.free(address);
        return address != 0;
    }

    private Pointer invoke(String operation, List<Pointer> inputs, List<Object> rest) throws VipsException {
        PointerByReference out = new PointerByReference();
        List<Object> arguments = new ArrayList<>(inputs);
        arguments.add(out);
        arguments.addAll(rest);
        if (lib.vips_call(operation, arguments.toArray()) != 0 || out.getValue() == null) {
            throw failure(operation);
        }
        return out.getValue();
    }

    Pointer allocate(long length) throws VipsException {
        long address = Native.malloc(Math.max(1, length));
        if (address == 0) {
            throw new VipsException("malloc", true);
        }
        releases.push(() -> Native.free(address));
        return new Pointer(address);
    }

    private Pointer own(String operation, @Nullable Pointer object) throws VipsException {
        if (object == null) {
            throw failure(operation);
        }
        releases.push(() -> lib.g_object_unref(object));
        return object;
    }

    private Pointer area(Pointer area) {
        releases.push(() -> lib.vips_area_unref(area));
        return area;
    }

    private VipsException failure(String operation) {
        String errors = vips.takeErrors();
        LoggerFactory.getLogger(Scope.class).debug("libvips failed in {}: {}", operation, errors);
        return new VipsException(operation, MemoryShortage.isMeantBy(errors));
    }
}
