package io.renderfarm.dist.submit;

import static io.renderfarm.dist.rig.Submitted.counts;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code focus} column of a list. */
class FocusTest {
    private static final String SMART = "-f crop=1:1,smart";

    @TempDir
    Path root;

    /** Each pixel's blue is its x. */
    @BeforeEach
    void writeARuler() throws IOException {
        BufferedImage ruler = new BufferedImage(200, 20, BufferedImage.TYPE_INT_RGB);
        for (int i = 0; i < 200 * 20; i++) {
            ruler.setRGB(i % 200, i / 200, i % 200);
        }
        ImageIO.write(ruler, "png", root.resolve("a.png").toFile());
    }

    private Result submit(String row, String filter) throws IOException {
        Files.writeString(root.resolve("list.csv"), "source,focus\n" + row + "\n");
        return Submitted.inThisJvm(root, "--list ~/list.csv -o ~/out --json " + filter);
    }

    private int leftEdge(String name) throws IOException {
        return ImageIO.read(root.resolve("out").resolve(name).toFile()).getRGB(0, 0) & 255;
    }

    @Test
    void theCutIsCentredOnItAndRedoneWhenItMoves() throws IOException {
        submit("a.png,30% 60%", SMART);
        assertThat(leftEdge("a.png")).isEqualTo(50);
        assertThat(counts(submit("a.png,30% 60%", SMART))).isEqualTo("exit 0, 1 skipped");
        submit("a.png,\"1,0.5\"", SMART);
        assertThat(leftEdge("a.png")).isEqualTo(180);
        assertThat(submit("a.png,300 200", SMART).err()).contains("list.csv:2", "is not a point");
    }

    @Test
    void itMeansNothingWithoutSmart() throws IOException {
        submit("a.png,soft", "-f crop=1:1");
        assertThat(counts(submit("a.png,sharp", "-f crop=1:1"))).isEqualTo("exit 0, 1 skipped");
    }

    @Test
    void theFailureListKeepsIt() throws IOException {
        submit("late.png,0.75 0", SMART);
        Files.copy(root.resolve("a.png"), root.resolve("late.png"));
        Submitted.inThisJvm(root, "--list ~/out/.renderfarm/failures.csv -o ~/out " + SMART);
        assertThat(leftEdge("late.png")).isEqualTo(140);
    }

    @Test
    void twoPointsOfOneSourceNeedTwoNames() throws IOException {
        assertThat(submit("a.png,0 0\na.png,1 0", SMART).err()).contains("a.png is listed twice", "relative_path");
        Files.writeString(root.resolve("list.csv"), "source,focus,relative_path\na.png,0 0,l.png\na.png,1 0,r.png");
        Submitted.inThisJvm(root, "--list ~/list.csv -o ~/out " + SMART);
        assertThat(leftEdge("l.png")).isZero();
        assertThat(leftEdge("r.png")).isEqualTo(180);
    }
}
