package io.renderfarm.server.imaging.text.harfbuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One face at one weight, measured in the font's units with y pointing up. Renders share it for as long as any needs
 * it, so it is freed by the collector; its methods are synchronized, which also keeps it alive during a call.
 */
public final class HarfBuzzFont {
    private static final Cleaner CLEANER = Cleaner.create();

    /** For each feature: its tag, its value, and the start and end of the text that it applies to. */
    private static final int[] NO_LIGATURES = {tag("liga"), 0, 0, -1, tag("clig"), 0, 0, -1};

    /** HarfBuzz looks no further than five characters to either side of a run. */
    private static final int CONTEXT = 10;

    private static @Nullable Pen pen;

    private final LibHarfBuzz lib;
    private final long font;

    /**
     * How a run is written.
     *
     * @param script its code in ISO 15924
     * @param language a BCP 47 tag, or empty
     */
    public record Writing(String script, boolean rightToLeft, String language, boolean ligatures) {}

    /**
     * A glyph of a shaped run.
     *
     * @param cluster where the characters that it stands for start in the text
     */
    public record Shaped(int glyph, int cluster, int advance, int x, int y) {}

    /**
     * Opens a face.
     *
     * @param file a direct buffer
     * @param weight for the font's weight axis, or 0 to leave that alone
     */
    public HarfBuzzFont(ByteBuffer file, int index, int weight) throws IOException {
        LibHarfBuzz library = Natives.shaping();
        long blob = library.hb_blob_create(file, file.limit(), LibHarfBuzz.MEMORY_READ_ONLY, 0, 0);
        long face = library.hb_face_create(blob, index);
        boolean empty = library.hb_face_get_glyph_count(face) == 0;
        long created = library.hb_font_create(face);
        library.hb_face_destroy(face);
        library.hb_blob_destroy(blob);
        lib = library;
        font = created;
        CLEANER.register(this, () -> {
            try {
                library.hb_font_destroy(created);
            } finally {
                Reference.reachabilityFence(file);
            }
        });
        if (empty) {
            throw new IOException("the face has no glyphs");
        }
        if (weight > 0) {
            lib.hb_font_set_variation(font, tag("wght"), weight);
        }
        lib.hb_font_make_immutable(font);
    }

    /** Loads the library, or says why it cannot. */
    public static void load() throws IOException {
        pen(Natives.shaping());
    }

    private static synchronized Pen pen(LibHarfBuzz lib) {
        if (pen == null) {
            pen = new Pen(lib);
        }
        return pen;
    }

    /** The glyphs for a part of a line, from left to right. Glyph 0 stands for a character that the font lacks. */
    public synchronized List<Shaped> shape(String line, int start, int end, Writing writing) {
        int first = Math.max(0, start - CONTEXT);
        short[] text = new short[Math.min(line.length(), end + CONTEXT) - first];
        for (int i = 0; i < text.length; i++) {
            text[i] = (short) line.charAt(first + i);
        }
        long buffer = lib.hb_buffer_create();
        try {
            lib.hb_buffer_add_utf16(buffer, text, text.length, start - first, end - start);
            lib.hb_buffer_set_flags(buffer, LibHarfBuzz.REMOVE_DEFAULT_IGNORABLES);
            lib.hb_buffer_set_direction(
                    buffer, writing.rightToLeft ? LibHarfBuzz.RIGHT_TO_LEFT : LibHarfBuzz.LEFT_TO_RIGHT);
            lib.hb_buffer_set_script(buffer, tag(writing.script));
            if (!writing.language.isEmpty()) {
                lib.hb_buffer_set_language(buffer, lib.hb_language_from_string(writing.language, -1));
            }
            int features = writing.ligatures ? 0 : NO_LIGATURES.length / 4;
            if (!lib.hb_shape_full(font, buffer, features == 0 ? null : NO_LIGATURES.clone(), features, 0)) {
                throw new IllegalArgumentException("the font's rules for this text are damaged");
            }
            return glyphs(buffer, first);
        } finally {
            lib.hb_buffer_destroy(buffer);
        }
    }

    private List<Shaped> glyphs(long buffer, int first) {
        int ints = LibHarfBuzz.GLYPH_INTS * lib.hb_buffer_get_length(buffer);
        List<Shaped> glyphs = new ArrayList<>();
        if (ints > 0) {
            int[] infos = lib.hb_buffer_get_glyph_infos(buffer, 0).getIntArray(0, ints);
            int[] places = lib.hb_buffer_get_glyph_positions(buffer, 0).getIntArray(0, ints);
            for (int i = 0; i < ints; i += LibHarfBuzz.GLYPH_INTS) {
                glyphs.add(new Shaped(infos[i], first + infos[i + 2], places[i], places[i + 2], places[i + 3]));
            }
        }
        return glyphs;
    }

    /** Empty if the glyph is a bitmap, or is damaged. */
    public synchronized Optional<Shape> outline(int glyph) {
        return pen(lib).draw(font, glyph);
    }

    /** What the glyph covers. */
    public synchronized Rectangle2D bounds(int glyph) {
        int[] extents = new int[4];
        return lib.hb_font_get_glyph_extents(font, glyph, extents)
                ? new Rectangle2D.Double(extents[0], (double) extents[1] + extents[3], extents[2], -(double) extents[3])
                : new Rectangle2D.Double();
    }

    /** The glyph's bounds as a picture of some size, if the glyph has colours of its own. */
    public synchronized Optional<Picture> paint(int glyph, Size size) throws IOException {
        LibHarfBuzz.Raster raster = Natives.raster();
        Rectangle2D bounds = bounds(glyph);
        float across = (float) (size.width() / bounds.getWidth());
        float down = (float) (size.height() / bounds.getHeight());
        long paint = raster.hb_raster_paint_create_or_fail();
        if (paint == 0) {
            throw new IOException("there is no memory to paint in");
        }
        long image = 0;
        try {
            raster.hb_raster_paint_set_transform(
                    paint, across, 0, 0, -down, (float) (-bounds.getX() * across), (float) (bounds.getMaxY() * down));
            int[] extents = {0, 0, size.width(), size.height(), 4 * size.width()};
            raster.hb_raster_paint_set_extents(paint, extents);
            image = raster.hb_raster_paint_glyph_or_fail(paint, font, glyph) ? raster.hb_raster_paint_render(paint) : 0;
            if (image == 0) {
                return Optional.empty();
            }
            raster.hb_raster_image_get_extents(image, extents);
            int[] pixels = raster.hb_raster_image_get_buffer(image).getIntArray(0, extents[4] / 4 * extents[3]);
            for (int i = 0; i < pixels.length; i++) {
                pixels[i] = unpremultiplied(pixels[i]);
            }
            return Optional.of(new Picture(extents[4] / 4, extents[3], pixels, true));
        } finally {
            if (image != 0) {
                raster.hb_raster_image_destroy(image);
            }
            raster.hb_raster_paint_destroy(paint);
        }
    }

    private static int unpremultiplied(int argb) {
        int alpha = argb >>> 24;
        int result = alpha << 24;
        for (int shift = 0; shift < 24; shift += 8) {
            result |= Levels.unmultiply((argb >> shift) & 255, alpha, 255) << shift;
        }
        return result;
    }

    private static int tag(String letters) {
        return ByteBuffer.wrap(letters.getBytes(US_ASCII)).getInt();
    }
}
