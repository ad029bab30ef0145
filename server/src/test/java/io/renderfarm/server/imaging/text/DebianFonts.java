package io.renderfarm.server.imaging.text;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.api.internal.font.FontName;
import io.renderfarm.server.imaging.filter.FakeContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Font files from Debian's packages. A test that asks for a missing one is skipped. */
final class DebianFonts {
    private DebianFonts() {}

    static Path file(String name) {
        List<Path> found = Stream.of("truetype/noto", "opentype/noto", "truetype/inter-vf")
                .map(folder -> Path.of("/usr/share/fonts", folder, name))
                .filter(Files::exists)
                .toList();
        assumeTrue(!found.isEmpty(), "needs " + name + ", from fonts-noto-* or fonts-inter-variable");
        return found.get(0);
    }

    /** Opens files and built-in fonts that are named with commas between them. */
    static FontList open(String names, int weight) throws Exception {
        FakeContext context = new FakeContext();
        for (FontName font : FontName.list(names, weight, name -> false)) {
            if (font.kind() == FontName.Kind.FILE) {
                context.files.put(font.asset(), Files.readAllBytes(file(font.asset())));
            }
        }
        return new FontChoice(List.of(names), weight).load(context);
    }
}
