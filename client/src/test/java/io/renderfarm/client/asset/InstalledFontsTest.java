package io.renderfarm.client.asset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.internal.font.FontName;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InstalledFontsTest {
    private static final Path NOTO = Path.of("/usr/share/fonts/truetype/noto");

    @TempDir
    Path folder;

    private InstalledFonts fonts;

    @BeforeEach
    void install() throws IOException {
        for (String name : List.of(
                "NotoSans-Regular",
                "NotoSans-Bold",
                "NotoSans-BoldItalic",
                "NotoSansThai-Regular",
                "NotoSerifThai-Regular",
                "NotoColorEmoji")) {
            assumeTrue(Files.exists(NOTO.resolve(name + ".ttf")), "needs fonts-noto-core and fonts-noto-color-emoji");
            Files.copy(NOTO.resolve(name + ".ttf"), folder.resolve(name + ".ttf"));
        }
        Files.writeString(folder.resolve("damaged.ttf"), "OTTO and no more");
        fonts = new InstalledFonts(List.of(folder.resolve("missing"), folder));
    }

    @ParameterizedTest
    @CsvSource({
        "Noto Sans, 0, NotoSans-Regular",
        "noto sans, 800, NotoSans-Bold",
        "Noto Sans Bold Italic, 0, NotoSans-BoldItalic",
        "Noto Sans Thai, 700, NotoSansThai-Regular"
    })
    void aFamilyGivesItsUprightFaceOfTheNearestWeight(String name, int weight, String file) {
        assertThat(fonts.file(new FontName(name, weight))).contains(folder.resolve(file + ".ttf"));
    }

    @Test
    void aMisspeltFamilyIsNotFoundButSuggested() {
        assertThat(fonts.file(new FontName("Noto Snas", 0))).isEmpty();
        assertThat(fonts.nearest("Noto Snas")).contains("Noto Sans");
    }

    @Test
    void theFamilyForACharacterHasIt() {
        assertThat(fonts.familyWith('น')).contains("Noto Sans Thai");
        assertThat(fonts.familyWith(0x1f389)).contains("Noto Color Emoji");
        assertThat(fonts.familyWith('王')).isEmpty();
    }

    /** The two fonts have the two formats of character map. */
    @ParameterizedTest
    @ValueSource(strings = {"NotoSansThai-Regular.ttf", "NotoColorEmoji.ttf"})
    void aFaceHasTheCharactersThatFontconfigFindsInIt(String name) throws Exception {
        BitSet expected = new BitSet();
        for (String range :
                OutsideTool.run(folder, "fc-query", "--format=%{charset}", name).split(" ", -1)) {
            String[] ends = range.split("-", -1);
            expected.set(Integer.parseInt(ends[0], 16), Integer.parseInt(ends[ends.length - 1], 16) + 1);
        }
        FontFace face = FontFace.in(ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name))))
                .get(0);
        assertThat(IntStream.range(' ', 0x20000).filter(each -> face.has(each) != expected.get(each)))
                .isEmpty();
    }
}
