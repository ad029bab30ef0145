package io.renderfarm.dist.farm;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's example of plain RMI. */
class RemoteInterfaceIT {
    private static final Path EXAMPLE = Processes.ROOT.resolve("examples/remote/src/main/java/example/CallWorker.java");

    @Test
    void theManualQuotesTheExample() throws IOException {
        String section =
                Files.readString(Processes.ROOT.resolve("docs/library.md")).split("## The remote interface", 2)[1];
        assertThat(Files.readString(EXAMPLE)).containsIgnoringWhitespaces(section.split("```(java)?", 3)[1]);
    }

    @Test
    void itLooksAWorkerUpTracksAPictureAndFiltersIt(@TempDir Path folder) throws IOException {
        Submitted.picture(folder.resolve("in.png"));
        try (Processes processes = new Processes(folder)) {
            Running registry = processes.registry();
            processes.worker(registry, "io");

            String printed = succeeded(processes.runProgram(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    List.of("-cp", Processes.DISTRIBUTION + "/lib/*", EXAMPLE),
                    List.of(registry.address().split(":", 2)),
                    List.of("io", "in.png", "gray.png")));

            assertThat(printed.lines()).endsWith("COMPLETE");
        }
        BufferedImage gray = ImageIO.read(folder.resolve("gray.png").toFile());
        assertThat(gray.getWidth() + "x" + gray.getHeight()).isEqualTo("320x213");
        int wasRed = gray.getRGB(20, 20);
        assertThat(wasRed & 0xffffff).isEqualTo((wasRed & 255) * 0x010101).isNotZero();
    }
}
