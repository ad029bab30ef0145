package io.renderfarm.dist.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Processes;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** PNG goes through a native library that comes in a jar. What else is loaded, or that it is not, changes no pixel. */
class NativeLibrariesIT {
    private static final Path PHOTO = Processes.ROOT.resolve("examples/photos/dunes.jpg");

    @TempDir
    Path root;

    private Path png(Processes processes, Path source, String out, String... options) throws IOException {
        Processes.Result result =
                processes.run("submit", source, "-o", out, "--size", 500, "--format", "png", List.of(options));
        assertThat(result.exit()).as(result.err()).isZero();
        return root.resolve(out).resolve("500/dunes.png");
    }

    private static int[] pixels(Path file) throws IOException {
        var image = ImageIO.read(file.toFile());
        return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    }

    /** libvips brings the system's libdeflate, which must not take the place of ours. */
    @Test
    void loadingLibvipsChangesNoByte() throws IOException {
        try (Processes processes = new Processes(root)) {
            assumeDebiansLibvips(processes);
            Path in = Files.createDirectory(root.resolve("in"));
            Files.copy(PHOTO, in.resolve("photo.jpg"));
            Path classes = root.resolve("classes.log");
            processes.env("RENDERFARM_JAVA_OPTS", "-Xlog:class+load:file=" + classes);
            assertThat(processes.run("submit", "in", "-o", "out", "--size", 50).exit())
                    .isZero();
            assertThat(Files.readString(classes)).doesNotContain("com.sun.jna.Native ");

            Files.writeString(
                    in.resolve("drawing.svg"),
                    "<svg xmlns='http://www.w3.org/2000/svg' width='4' height='4'><path d='M0 0h4v4H0z' fill='red'/></svg>");
            assertThat(processes.run("submit", "in", "-o", "out", "--size", 50).exit())
                    .isZero();
            assertThat(pixels(root.resolve("out/50/drawing.png"))).containsOnly(0xffff0000);
        }
    }

    @Test
    void aBrokenLibvipsIsExplainedOnceAndJavaDoesWhatItCan() throws IOException {
        try (Processes processes = new Processes(root)) {
            assumeDebiansLibvips(processes);
            Path broken =
                    Files.writeString(Files.createDirectory(root.resolve("lib")).resolve("libvips.so.42"), "junk");
            Path in = Files.createDirectory(root.resolve("in"));
            BufferedImage blue = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
            blue.setRGB(0, 0, 0xff0000ff);
            for (String name : List.of("a.tif", "b.tif")) {
                ImageIO.write(blue, "tiff", in.resolve(name).toFile());
            }

            Processes.Result job = processes
                    .env("LD_LIBRARY_PATH", broken.getParent().toString())
                    .run("submit", "in", "-o", "out", "--format", "png");

            assertThat(job.exit()).as(job.err()).isZero();
            assertThat(pixels(root.resolve("out/a.png"))).containsOnly(0xff0000ff);
            assertThat(pixels(root.resolve("out/b.png"))).containsOnly(0xff0000ff);
            assertThat(job.err().lines().filter(line -> line.contains("libvips")))
                    .singleElement()
                    .asString()
                    .contains("libvips is installed but does not load", broken + ": file too short");

            Files.writeString(in.resolve("c.svg"), "<svg xmlns='http://www.w3.org/2000/svg' width='4' height='4'/>");
            assertThat(processes
                            .run("submit", "in", "-o", "out", "--format", "png")
                            .err())
                    .contains("c.svg: reading SVG needs libvips, which is installed but does not load");
            assertThat(processes.run("doctor").out())
                    .contains("libvips is installed but does not load", broken + ": file too short");
        }
    }

    private static void assumeDebiansLibvips(Processes processes) {
        assumeTrue(processes.run("doctor").out().contains("vips: 8."), "libvips is not installed");
        assumeTrue(
                System.getenv("RENDERFARM_LIBVIPS") == null
                        && Files.exists(Path.of("/usr/lib/x86_64-linux-gnu/libvips.so.42")),
                "needs Debian's libvips");
    }

    @Test
    void whereItCannotBeLoadedTheJdkGivesTheSamePixels() throws IOException {
        try (Processes processes = new Processes(root)) {
            Path usual = png(processes, PHOTO, "usual");
            Path classes = root.resolve("classes.log");
            // A library for another processor is not in the jar.
            processes.env("RENDERFARM_JAVA_OPTS", "-Dos.arch=sparc -Xlog:class+load:file=" + classes);
            Path again = png(processes, usual, "again", "--engine", "java");
            assertThat(Files.readString(classes))
                    .contains("png.Libdeflate$Library ")
                    .doesNotContain("DecompressionResult ");
            assertThat(pixels(again)).isEqualTo(pixels(usual));
        }
    }
}
