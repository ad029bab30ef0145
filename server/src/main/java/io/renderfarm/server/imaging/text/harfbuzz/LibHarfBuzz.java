package io.renderfarm.server.imaging.text.harfbuzz;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The functions of HarfBuzz that are called. Its objects are addresses, and its structures arrays of ints. */
interface LibHarfBuzz extends Library {
    int MEMORY_READ_ONLY = 1;
    int LEFT_TO_RIGHT = 4;
    int RIGHT_TO_LEFT = 5;
    int REMOVE_DEFAULT_IGNORABLES = 8;

    /** The size in ints of both {@code hb_glyph_info_t} and {@code hb_glyph_position_t}. */
    int GLYPH_INTS = 5;

    long hb_blob_create(ByteBuffer data, int length, int mode, long userData, long destroy);

    void hb_blob_destroy(long blob);

    long hb_face_create(long blob, int index);

    int hb_face_get_glyph_count(long face);

    void hb_face_destroy(long face);

    long hb_font_create(long face);

    void hb_font_set_variation(long font, int tag, float value);

    void hb_font_make_immutable(long font);

    boolean hb_font_get_glyph_extents(long font, int glyph, int[] extents);

    boolean hb_font_draw_glyph_or_fail(long font, int glyph, long functions, long data);

    void hb_font_destroy(long font);

    long hb_language_from_string(String tag, int length);

    long hb_buffer_create();

    void hb_buffer_add_utf16(long buffer, short[] text, int length, int start, int count);

    void hb_buffer_set_direction(long buffer, int direction);

    void hb_buffer_set_script(long buffer, int script);

    void hb_buffer_set_language(long buffer, long language);

    void hb_buffer_set_flags(long buffer, int flags);

    boolean hb_shape_full(long font, long buffer, int @Nullable [] features, int count, long shapers);

    int hb_buffer_get_length(long buffer);

    Pointer hb_buffer_get_glyph_infos(long buffer, long length);

    Pointer hb_buffer_get_glyph_positions(long buffer, long length);

    void hb_buffer_destroy(long buffer);

    long hb_draw_funcs_create();

    void hb_draw_funcs_set_move_to_func(long functions, ToPoint function, long userData, long destroy);

    void hb_draw_funcs_set_line_to_func(long functions, ToPoint function, long userData, long destroy);

    void hb_draw_funcs_set_quadratic_to_func(long functions, Quadratic function, long userData, long destroy);

    void hb_draw_funcs_set_cubic_to_func(long functions, Cubic function, long userData, long destroy);

    void hb_draw_funcs_set_close_path_func(long functions, Close function, long userData, long destroy);

    interface ToPoint extends Callback {
        void invoke(long functions, long data, long state, float x, float y, long userData);
    }

    interface Quadratic extends Callback {
        void invoke(long functions, long data, long state, float x1, float y1, float x, float y, long userData);
    }

    interface Cubic extends Callback {
        void invoke(
                long functions,
                long data,
                long state,
                float x1,
                float y1,
                float x2,
                float y2,
                float x,
                float y,
                long userData);
    }

    interface Close extends Callback {
        void invoke(long functions, long data, long state, long userData);
    }

    /** The second library, which paints colour glyphs of every format. */
    interface Raster extends Library {
        long hb_raster_paint_create_or_fail();

        void hb_raster_paint_set_transform(long paint, float xx, float yx, float xy, float yy, float dx, float dy);

        void hb_raster_paint_set_extents(long paint, int[] extents);

        boolean hb_raster_paint_glyph_or_fail(long paint, long font, int glyph);

        long hb_raster_paint_render(long paint);

        void hb_raster_paint_destroy(long paint);

        void hb_raster_image_get_extents(long image, int[] extents);

        Pointer hb_raster_image_get_buffer(long image);

        void hb_raster_image_destroy(long image);
    }
}
