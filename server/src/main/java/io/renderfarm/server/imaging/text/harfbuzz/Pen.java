package io.renderfarm.server.imaging.text.harfbuzz;

import java.awt.Shape;
import java.awt.geom.Path2D;
import java.util.Optional;

/** Collects the outline that HarfBuzz draws through callbacks. */
final class Pen {
    private final LibHarfBuzz lib;
    private final long functions;
    private Path2D.Float path = new Path2D.Float();

    // Fields, because native code may call them for as long as the pen lives.
    private final LibHarfBuzz.ToPoint move = (f, data, state, x, y, user) -> path.moveTo(x, y);
    private final LibHarfBuzz.ToPoint line = (f, data, state, x, y, user) -> path.lineTo(x, y);
    private final LibHarfBuzz.Quadratic quadratic = (f, data, state, x1, y1, x, y, user) -> path.quadTo(x1, y1, x, y);
    private final LibHarfBuzz.Cubic cubic =
            (f, data, state, x1, y1, x2, y2, x, y, user) -> path.curveTo(x1, y1, x2, y2, x, y);
    private final LibHarfBuzz.Close close = (f, data, state, user) -> path.closePath();

    Pen(LibHarfBuzz lib) {
        this.lib = lib;
        functions = lib.hb_draw_funcs_create();
        lib.hb_draw_funcs_set_move_to_func(functions, move, 0, 0);
        lib.hb_draw_funcs_set_line_to_func(functions, line, 0, 0);
        lib.hb_draw_funcs_set_quadratic_to_func(functions, quadratic, 0, 0);
        lib.hb_draw_funcs_set_cubic_to_func(functions, cubic, 0, 0);
        lib.hb_draw_funcs_set_close_path_func(functions, close, 0, 0);
    }

    /** Empty if the font has no outline to give, not even a blank one. */
    synchronized Optional<Shape> draw(long font, int glyph) {
        path = new Path2D.Float();
        return lib.hb_font_draw_glyph_or_fail(font, glyph, functions, 0) ? Optional.of(path) : Optional.empty();
    }
}
