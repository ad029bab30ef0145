package io.renderfarm.server.imaging.colour;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.testkit.OutsideTool;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The profiles that stand for a file's other colour tags, which {@code --keep-profile} embeds. */
class IccBytesTest {
    @Test
    void aProfileIsSmallAndHasTheTextThatIccRequires(@TempDir Path folder) throws Exception {
        byte[] profile = IccBytes.write(Primaries.ADOBE_RGB, Transfer::srgb, null);
        assertThat(profile.length).isLessThan(2600);
        Files.write(folder.resolve("a.icc"), profile);
        assertThat(OutsideTool.runLine(folder, "exiftool -s3 -Warning -ProfileDescription -ProfileCopyright a.icc")
                        .lines())
                .containsExactly("Colours as the source declared them", "No copyright");
    }
}
