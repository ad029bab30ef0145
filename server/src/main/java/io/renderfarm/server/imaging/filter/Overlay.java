package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.List;
import java.util.Optional;

/** Lays another picture on this one, once or in tiles. One that would not fit inside the margin is scaled down. */
record Overlay(
        String file, Gravity gravity, Length margin, Optional<Length> width, double opacity, boolean tile, Blend blend)
        implements Step {
    private static final Parameter<String> FILE = Parameters.text("file", "the path of a picture");
    private static final Parameter<Gravity> GRAVITY = Parameters.gravity("southeast");
    private static final Parameter<Length> MARGIN =
            Length.parameter("margin", "the shorter side").orElse("0");
    private static final Parameter<Optional<Length>> SIZE = Parameter.<Optional<Length>>of(
                    "size",
                    "its width in pixels, a percentage of the picture's width, or own",
                    text -> text.equals("own") ? Optional.empty() : Optional.of(Length.parse(text)))
            .orElse("own");
    private static final Parameter<Double> OPACITY =
            Parameter.number("opacity", 0, 1).orElse("1");
    private static final Parameter<Boolean> TILE = Parameters.flag("tile").orElse("no");
    private static final Parameter<Blend> BLEND =
            Parameters.choice("blend", Blend.class).orElse("normal");

    static final FilterType TYPE = FilterType.of(
            "Lays a watermark on the picture, once or tiled with the margin as the gap.",
            "overlay=logo.png,southeast,margin=5%,size=45%",
            arguments -> new Overlay(
                    arguments.get(FILE),
                    arguments.get(GRAVITY),
                    arguments.get(MARGIN),
                    arguments.get(SIZE),
                    arguments.get(OPACITY),
                    arguments.get(TILE),
                    arguments.get(BLEND)),
            FILE,
            GRAVITY,
            MARGIN,
            SIZE,
            OPACITY,
            TILE,
            BLEND);

    @Override
    public List<Asset> assets() {
        return List.of(new Asset(file, true));
    }

    @Override
    public Picture apply(Picture input, StepContext context) throws RenderException {
        int gap = margin.pixels(input.size());
        // A margin never pushes the mark off a small picture.
        int inset = tile ? 0 : Math.min(gap, Math.min(input.width(), input.height()) / 3);
        Size room = new Size(input.width() - 2 * inset, input.height() - 2 * inset);
        Picture mark = mark(input.width(), room, context);
        int x = inset + gravity.left(room.width() - mark.width());
        int y = inset + gravity.top(room.height() - mark.height());
        Picture result = input.copy();
        if (!tile) {
            blend.draw(mark, x, y, opacity, result);
            return result;
        }
        int across = mark.width() + gap;
        int down = mark.height() + gap;
        for (int top = y % down - down; top < input.height(); top += down) {
            for (int left = x % across - across; left < input.width(); left += across) {
                blend.draw(mark, left, top, opacity, result);
            }
        }
        return result;
    }

    private Picture mark(int pictureWidth, Size room, StepContext context) throws RenderException {
        Picture own = context.picture(file);
        double wanted = width.isPresent() ? width.get().of(pictureWidth) / own.width() : 1;
        Size size = own.size().scaledWithin(wanted, room);
        return size.equals(own.size()) ? own : context.picture(file, size);
    }
}
