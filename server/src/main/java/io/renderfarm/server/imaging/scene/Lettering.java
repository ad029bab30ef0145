package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.server.imaging.picture.Hull;
import io.renderfarm.server.imaging.text.FontChoice;
import io.renderfarm.server.imaging.text.FontList;
import io.renderfarm.server.imaging.text.MissingLetterException;
import io.renderfarm.server.imaging.text.TextBlock;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a text layer. */
final class Lettering {
    static final String KEYS =
            "text font weight language size width height align valign line-height spacing shrink drop-empty-lines "
                    + Style.KEYS;

    private static final int MOST_FONTS = 100;
    private static final Pattern LANGUAGE = Pattern.compile("([A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8}){0,3})?");

    private enum Align {
        LEFT,
        CENTRE,
        CENTER,
        RIGHT
    }

    private enum Valign {
        TOP,
        MIDDLE,
        BOTTOM
    }

    private Lettering() {}

    static Content read(Fields fields, SceneReferences needs) throws RenderException {
        String text = needs.text(fields.get("text"));
        FontChoice font = font(fields, needs);
        try {
            font.check(text);
        } catch (IllegalArgumentException e) {
            throw fields.get("text").error(String.valueOf(e.getMessage())).with(MissingLetterException.detailOf(e));
        }
        Track<TextBlock.Setting> setting = setting(fields, needs);
        double valign = switch (fields.choice("valign", Valign.TOP)) {
            case TOP -> 0;
            case MIDDLE -> 0.5;
            case BOTTOM -> 1;
        };
        Style style = Style.read(fields, Style.Use.TEXT, needs);
        boolean dropsEmptyLines = fields.flag("drop-empty-lines", false);
        boolean fromData = !Variables.in(text).isEmpty();
        return frame -> {
            TextBlock.Setting now = setting.at(frame);
            TextBlock block = set(text, dropsEmptyLines, load(font, frame), now, frame);
            double height = Double.isFinite(now.height()) ? now.height() : block.height();
            AffineTransform place = AffineTransform.getTranslateInstance(0, (height - block.height()) * valign);
            Shape letters = place.createTransformedShape(
                    style.stroke().isPresent() ? block.withoutOverlaps().get() : block.outline());
            Rectangle2D box = new Rectangle2D.Double(0, 0, block.width(), height);
            Consumer<String> note = why -> frame.notes().accept(Overflow.subject(fields.place(), text) + why);
            Optional<String> overflow = Overflow.ofBox(
                    block, place.createTransformedShape(block.ink()).getBounds2D(), box, Double.isFinite(now.height()));

            overflow.ifPresent(note);
            // Fixed text that runs off the canvas was seen by whoever placed it there; a row's text was not.
            Optional<Rectangle> canvas = frame.still().filter(any -> fromData && overflow.isEmpty());
            return new Words(
                    style.apply(letters, box, Hull.of(letters), frame),
                    block,
                    place,
                    ink -> canvas.flatMap(area -> Overflow.ofCanvas(ink, area)).ifPresent(note));
        };
    }

    private static FontList load(FontChoice font, Frame frame) throws RenderException {
        try {
            return new FontChoice(font.entries().stream().map(frame::fill).toList(), font.weight())
                    .load(frame.context());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(Variables.blame(String.join(",", font.entries())) + e.getMessage(), e);
        }
    }

    /** A refusal names the columns that hold the missing character, or else all that the text uses. */
    private static TextBlock set(
            String template, boolean dropsEmptyLines, FontList fonts, TextBlock.Setting setting, Frame frame)
            throws RenderException {
        try {
            return TextBlock.set(
                    dropsEmptyLines ? withoutEmptyLines(template, frame) : frame.fill(template), fonts, setting);
        } catch (IllegalArgumentException e) {
            ErrorDetail detail = MissingLetterException.detailOf(e);
            String guilty = Variables.in(template).stream()
                    .filter(name -> !(detail instanceof ErrorDetail.MissingLetter missing)
                            || frame.variables().getOrDefault(name, "").indexOf(missing.character()) >= 0)
                    .map(name -> "{" + name + "}")
                    .collect(Collectors.joining());
            throw new IllegalArgumentException(Variables.blame(guilty) + e.getMessage(), e);
        }
    }

    /** An empty line that the scene itself has is a gap that was meant, and stays. */
    private static String withoutEmptyLines(String template, Frame frame) {
        return Stream.of(template.split("\n", -1))
                .flatMap(line -> Variables.in(line).isEmpty()
                        ? Stream.of(frame.fill(line))
                        : frame.fill(line).lines().filter(filled -> !filled.isBlank()))
                .collect(Collectors.joining("\n"));
    }

    private static FontChoice font(Fields fields, SceneReferences needs) throws RenderException {
        int weight = fields.get("weight", FontChoice.WEIGHT, 0);
        if (!fields.has("font")) {
            return new FontChoice(List.of(), weight);
        }
        Yaml given = fields.get("font");
        List<String> entries = new ArrayList<>();
        for (Yaml entry : given.isList()
                ? given.list(1, MOST_FONTS, "a list of 1 to " + MOST_FONTS + " fonts")
                : List.of(given)) {
            entries.add(entry.text());
        }
        FontChoice font = new FontChoice(entries, weight);
        for (Asset asset : font.assets()) {
            needs.file(asset, given);
        }
        return font;
    }

    /**
     * The letters in the layer's paints, and over them the glyphs that have colours of their own.
     *
     * @param drawnAt is told which part of the canvas the text covers
     */
    private record Words(Content.Drawing letters, TextBlock block, AffineTransform place, Consumer<Rectangle2D> drawnAt)
            implements Content.Drawing {
        @Override
        public Rectangle2D box() {
            return letters.box();
        }

        @Override
        public Rectangle2D extent(AffineTransform toCanvas) throws RenderException {
            Rectangle2D extent = letters.extent(toCanvas);
            return block.hasColours() ? extent.createUnion(Figures.grown(ink(toCanvas), 2)) : extent;
        }

        @Override
        public void draw(Surface surface, AffineTransform toCanvas) throws RenderException {
            letters.draw(surface, toCanvas);
            block.drawColours(placed(toCanvas), surface::draw);
            // A letter's tail that hangs out of its box at the canvas's edge is not worth a note.
            Rectangle2D boxed = toCanvas.createTransformedShape(box()).getBounds2D();
            drawnAt.accept(ink(toCanvas).createIntersection(boxed));
        }

        private Rectangle2D ink(AffineTransform toCanvas) {
            return placed(toCanvas).createTransformedShape(block.ink()).getBounds2D();
        }

        private AffineTransform placed(AffineTransform toCanvas) {
            AffineTransform both = new AffineTransform(toCanvas);
            both.concatenate(place);
            return both;
        }
    }

    private static Track<TextBlock.Setting> setting(Fields fields, SceneReferences needs) throws RenderException {
        Track<Double> size = fields.length("size", 0.1, 10_000, 32);
        Track<Double> lineHeight = fields.number("line-height", 0.1, 10, 1.2);
        Track<Double> spacing = fields.number("spacing", -0.5, 10, 0);
        Track<Double> width = fields.length("width", 1, Figures.FAR, Double.POSITIVE_INFINITY);
        Track<Double> height = fields.length("height", 1, Figures.FAR, Double.POSITIVE_INFINITY);
        double align = switch (fields.choice("align", Align.LEFT)) {
            case LEFT -> 0;
            case CENTRE, CENTER -> 0.5;
            case RIGHT -> 1;
        };
        boolean shrink = fields.flag("shrink", false);
        if (shrink && !(fields.has("width") && fields.has("height"))) {
            throw fields.get("shrink").error("shrink needs a width and a height to fit the text into");
        }
        String language = fields.has("language") ? needs.text(fields.get("language")) : "";
        return frame -> new TextBlock.Setting(
                size.at(frame),
                align,
                lineHeight.at(frame),
                spacing.at(frame),
                width.at(frame),
                height.at(frame),
                shrink,
                frame.use(language, Lettering::language));
    }

    private static String language(String tag) {
        if (!LANGUAGE.matcher(tag).matches()) {
            throw new IllegalArgumentException("language must be a tag such as ja, sr or zh-Hant, not '" + tag + "'");
        }
        return tag;
    }
}
