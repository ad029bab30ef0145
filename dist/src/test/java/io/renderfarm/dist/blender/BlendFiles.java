package io.renderfarm.dist.blender;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.testkit.OutsideTool;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Assumptions;

/** Makes .blend files with make_projects.py, and has Blender itself render them as the judge. */
final class BlendFiles {
    private BlendFiles() {}

    /** Skips the test where Blender is absent. */
    static void make(Processes processes, String... projects) throws URISyntaxException {
        Path script = Path.of(BlendFiles.class.getResource("make_projects.py").toURI());
        blender(processes, "--python-exit-code", 1, "--python", script, "--", List.of(projects));
    }

    static void blender(Processes processes, Object... arguments) {
        Batch.succeeded(processes.runProgram(
                OutsideTool.command("blender"), "--background", "--factory-startup", "-noaudio", List.of(arguments)));
    }

    /** Every sample of a PNG, at its full depth. One with a palette gives its colours, as RGBA. */
    static int[] samples(Path file) throws IOException {
        BufferedImage image = ImageIO.read(file.toFile());
        if (image.getColorModel() instanceof IndexColorModel palette) {
            image = palette.convertToIntDiscrete(image.getRaster(), true);
        }
        return image.getRaster().getPixels(0, 0, image.getWidth(), image.getHeight(), (int[]) null);
    }

    /** Skips the test where bubblewrap is absent or may not make namespaces. */
    static void requireConfinement(Processes processes) {
        Assumptions.assumeTrue(
                processes
                                .runProgram(
                                        OutsideTool.command("bwrap"), "--unshare-all", "--ro-bind", "/", "/", "true")
                                .exit()
                        == 0,
                "needs bubblewrap to be allowed its namespaces");
    }
}
