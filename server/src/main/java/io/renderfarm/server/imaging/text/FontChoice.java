package io.renderfarm.server.imaging.text;

import io.renderfarm.api.internal.font.FontName;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.ArrayList;
import java.util.List;

/**
 * The fonts that a user names for some text.
 *
 * @param entries each a font, or several with commas between them
 * @param weight from 1 to 1000, or 0 for each font's own
 */
public record FontChoice(List<String> entries, int weight) {
    /** What an entry may be, in words. */
    public static final String EXPECTS =
            "sans, serif, mono or condensed, each also with -bold, -italic or -bold-italic; a .ttf, .otf or .ttc file;"
                    + " an installed family; or several of these with commas between them";

    public static final Parameter<Integer> WEIGHT = Parameter.of(
            "weight", "a whole number from 1 to 1000, normal, bold, or auto for the font's own", text -> switch (text) {
                case "auto" -> 0;
                case "normal" -> 400;
                case "bold" -> 700;
                default -> Parameter.integer("weight", 1, 1000).parse(text);
            });

    /** The entries that the client must look for. */
    public List<Asset> assets() {
        return entries.stream()
                .filter(entry -> names(entry).stream().anyMatch(font -> font.kind() != FontName.Kind.BUILT_IN))
                .map(entry -> Asset.font(entry, weight))
                .toList();
    }

    /** Throws {@link IllegalArgumentException} for a character that no font has, as far as that shows without a file. */
    public void check(String text) {
        if (assets().isEmpty()) {
            List<Typeface> fonts = entries.stream()
                    .flatMap(entry -> names(entry).stream())
                    .map(Typefaces::builtIn)
                    .toList();
            for (String paragraph : Paragraph.split(text)) {
                var unused = new Paragraph(paragraph, new FontList(fonts, weight), 0, "");
            }
        }
    }

    /** Throws {@link IllegalArgumentException}, with a message for users, if a file does not hold its font. */
    public FontList load(StepContext context) throws RenderException {
        List<Typeface> fonts = new ArrayList<>();
        for (String entry : entries) {
            for (FontName font : FontName.list(entry, weight, context::has)) {
                fonts.add(Typefaces.of(font, context));
            }
        }
        return new FontList(fonts, weight);
    }

    private List<FontName> names(String entry) {
        return FontName.list(entry, weight, file -> false);
    }
}
