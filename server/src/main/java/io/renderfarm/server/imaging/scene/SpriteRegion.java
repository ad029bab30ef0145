package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The part of its picture that an image layer shows: all, a rectangle, or a cell of a sprite sheet. */
interface SpriteRegion {
    SpriteRegion WHOLE = (picture, frame) -> new Rectangle(picture.width(), picture.height());

    /** Throws {@link IllegalArgumentException} if the picture is too small for it. */
    Rectangle of(Size picture, Frame frame);

    static SpriteRegion read(Fields fields) throws RenderException {
        if (fields.has("source") && fields.has("sheet")) {
            throw fields.error("an image layer takes 'source' or 'sheet', not both");
        }
        if (fields.has("cell") && !fields.has("sheet")) {
            throw fields.get("cell").error("cell needs a sheet: [columns, rows]");
        }
        if (fields.has("source")) {
            return rectangle(fields.get("source"));
        }
        return fields.has("sheet") ? cell(fields) : WHOLE;
    }

    private static SpriteRegion rectangle(Yaml value) throws RenderException {
        List<Track<Double>> numbers = new ArrayList<>();
        for (Yaml number : value.list(4, 4, "[x, y, width, height]")) {
            numbers.add(Keyframes.number(number, numbers.size() < 2 ? 0 : 1, Figures.FAR));
        }
        return (picture, frame) -> {
            int[] at = numbers.stream()
                    .mapToInt(number -> (int) Math.round(number.at(frame)))
                    .toArray();
            if (at[0] + at[2] > picture.width() || at[1] + at[3] > picture.height()) {
                throw new IllegalArgumentException(
                        "source " + Arrays.toString(at) + " reaches outside the " + picture + " picture");
            }
            return new Rectangle(at[0], at[1], at[2], at[3]);
        };
    }

    private static SpriteRegion cell(Fields fields) throws RenderException {
        List<Yaml> grid = fields.get("sheet").list(2, 2, "[columns, rows]");
        Parameter<Integer> count = Parameter.integer("sheet", 1, 10_000);
        int columns = grid.get(0).as(count);
        int rows = grid.get(1).as(count);
        long hold = fields.get("hold", Sequence.HOLD, 1);
        boolean loop = Sequence.loops(fields);
        // Keyframes may run to one past the last cell, so that a repeating run gives every cell the same time.
        int cells = columns * rows;
        Track<Double> cell = fields.has("cell")
                ? fields.number("cell", 1, fields.get("cell").isMapping() ? cells + 1 : cells)
                : frame -> 1 + (double) Sequence.position(frame, hold * cells, loop) / hold;
        return (picture, frame) -> {
            if (picture.width() % columns != 0 || picture.height() % rows != 0) {
                throw new IllegalArgumentException(
                        "a " + picture + " picture does not divide into " + columns + " columns and " + rows + " rows");
            }
            int index = Math.min(cells, (int) (cell.at(frame) + 1e-9)) - 1;
            int width = picture.width() / columns;
            int height = picture.height() / rows;
            return new Rectangle(index % columns * width, index / columns * height, width, height);
        };
    }
}
