package io.renderfarm.client.asset;

import io.renderfarm.api.internal.font.FontName;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.RenderException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** From the fonts that users name to files on this machine. */
public final class FontFiles {
    private FontFiles() {}

    /**
     * The files that some fonts need, by the names under which workers look for them. Built-in fonts need none.
     *
     * @param names with commas between them
     * @param resolver finds a file by its path as written
     * @throws IllegalArgumentException with a message for users, if a family is not installed
     */
    static Map<String, Path> of(String names, int weight, Function<String, Path> resolver) {
        Map<String, Path> files = new LinkedHashMap<>();
        for (FontName font : FontName.list(names, weight, name -> Files.exists(resolver.apply(name)))) {
            if (font.kind() == FontName.Kind.FILE) {
                files.put(font.asset(), resolver.apply(font.asset()));
            } else if (font.kind() == FontName.Kind.FAMILY) {
                files.put(font.asset(), InstalledFonts.here().file(font).orElseThrow(() -> notInstalled(font.name())));
            }
        }
        return files;
    }

    /** A failure's reason, and if that is a missing character, an installed family that has it. This may take seconds. */
    public static String withAdvice(RenderException failure) {
        if (!(failure.detail() instanceof ErrorDetail.MissingLetter missing)) {
            return failure.reason();
        }
        return failure.reason()
                + InstalledFonts.here()
                        .familyWith(missing.character())
                        .map(family -> ", such as '" + family + "', which is installed here")
                        .orElse("; none that is installed here does");
    }

    private static IllegalArgumentException notInstalled(String name) {
        return new IllegalArgumentException(
                "no font '" + name + "' is installed; "
                        + InstalledFonts.here()
                                .nearest(name)
                                .map(nearest -> "did you mean '" + nearest + "'?")
                                .orElse(
                                        "name an installed family, a .ttf, .otf or .ttc file, or sans, serif, mono or condensed"));
    }
}
