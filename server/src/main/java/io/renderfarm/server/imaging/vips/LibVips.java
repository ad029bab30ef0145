package io.renderfarm.server.imaging.vips;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import org.jspecify.annotations.Nullable;

/** The C functions of libvips and GLib that are called. Sizes are longs, so it needs a 64-bit system. */
interface LibVips extends Library {
    /** A {@code GLogFunc}. */
    interface LogHandler extends Callback {
        void invoke(@Nullable String domain, int level, String message, @Nullable Pointer data);
    }

    int vips_init(String program);

    int vips_version(int part);

    void vips_cache_set_max(int operations);

    void vips_concurrency_set(int threads);

    long vips_type_find(String base, String nickname);

    /** Takes the required arguments in order, and then names and values of optional ones. JNA adds the last null. */
    int vips_call(String operation, Object... arguments);

    Pointer vips_error_buffer_copy();

    Pointer vips_blob_new(@Nullable Pointer free, Pointer data, long length);

    Pointer vips_blob_get(Pointer blob, LongByReference length);

    void vips_area_unref(Pointer area);

    @Nullable
    Pointer vips_image_new_from_memory(Pointer data, long length, int width, int height, int bands, int format);

    void vips_image_init_fields(
            Pointer image,
            int width,
            int height,
            int bands,
            int format,
            int coding,
            int interpretation,
            double xres,
            double yres);

    @Nullable
    Pointer vips_image_copy_memory(Pointer image);

    int vips_image_get_width(Pointer image);

    int vips_image_get_height(Pointer image);

    int vips_image_get_bands(Pointer image);

    int vips_image_get_format(Pointer image);

    int vips_image_get_interpretation(Pointer image);

    int vips_image_get_n_pages(Pointer image);

    long vips_image_get_typeof(Pointer image, String name);

    int vips_image_get_blob(Pointer image, String name, PointerByReference data, LongByReference length);

    Pointer vips_array_double_new(double[] values, int count);

    @Nullable
    Pointer vips_region_new(Pointer image);

    @Nullable
    Pointer vips_region_fetch(Pointer region, int left, int top, int width, int height, LongByReference length);

    void g_object_unref(Pointer object);

    void g_free(Pointer memory);

    int g_log_set_handler(String domain, int levels, LogHandler handler, @Nullable Pointer data);
}
