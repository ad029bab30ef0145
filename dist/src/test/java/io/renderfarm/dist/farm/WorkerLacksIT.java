package io.renderfarm.dist.farm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.testkit.OutsideTool;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the whole process does about its memory limit and its codecs. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "needs Linux's limit on data")
class WorkerLacksIT {
    @TempDir
    Path folder;

    @BeforeEach
    void makePhoto() throws Exception {
        ImageIO.write(
                new BufferedImage(64, 48, BufferedImage.TYPE_INT_RGB),
                "jpeg",
                folder.resolve("small.jpg").toFile());
    }

    @Test
    void aPictureThatWouldOutgrowTheUlimitIsRefusedByNameAndTheRestAreMade() throws Exception {
        // Memory is claimed by the header, before any pixel is read.
        byte[] jpeg = Files.readAllBytes(folder.resolve("small.jpg"));
        ByteBuffer.wrap(jpeg).putInt(new String(jpeg, ISO_8859_1).indexOf("\377\300\0\21") + 5, 10_000 << 16 | 10_000);
        Files.write(folder.resolve("large.jpg"), jpeg);
        try (Processes processes = new Processes(folder)) {
            Processes.Result result = processes.runProgram(
                    OutsideTool.command("bash"),
                    "-c",
                    "ulimit -d 524288 && exec \"$@\"",
                    "bash",
                    Processes.LAUNCHER,
                    "submit",
                    "large.jpg",
                    "small.jpg",
                    "-o",
                    "out");
            assertThat(result.err()).contains("large.jpg", "ulimit -d 524288").doesNotContain("damaged", "truncated");
            assertThat(folder.resolve("out/small.jpg")).isNotEmptyFile();
        }
    }

    @Test
    void codecsAreTriedOnlyWhenSomeoneAsksAboutThem() throws Exception {
        try (Processes processes = new Processes(folder)) {
            processes.env("RENDERFARM_JAVA_OPTS", "-Xlog:class+load:file=classes.log");
            assumeTrue(processes.run("doctor").out().contains("vips: 8."), "libvips is not installed");
            assertThat(folder.resolve("classes.log")).content().contains("HeifCodecs$Trial");
            assertThat(processes.run("submit", "small.jpg", "-o", "out").exit()).isZero();
            assertThat(folder.resolve("classes.log"))
                    .content()
                    .contains("JpegWriter")
                    .doesNotContain("HeifCodecs$Trial");
        }
    }
}
