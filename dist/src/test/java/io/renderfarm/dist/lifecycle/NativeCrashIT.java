package io.renderfarm.dist.lifecycle;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.summary;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.PictureSite;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.dist.rig.TrickFilter;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A picture that crashes native code costs that picture, on a job's first run. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "it damages glibc's heap")
class NativeCrashIT {
    private static final List<Object> TRICK_JOB =
            List.of("submit", "in", "-o", "out", "-f", "trick=.", "--plugins", TrickFilter.plugin(), "--slots", 1);

    @TempDir
    Path folder;

    @AutoClose
    private Processes processes;

    @BeforeEach
    void start() throws IOException {
        processes = new Processes(folder);
        Files.createDirectory(folder.resolve("in"));
    }

    private void threePicturesOfWhichTheSecondWill(String trick) throws IOException {
        for (int number = 1; number <= 3; number++) {
            Files.write(folder.resolve("in/" + number + ".png"), TrickFilter.picture(number, 5));
        }
        Files.createFile(folder.resolve(trick + "-2"));
    }

    private void assertOnlyTheSecondFailed(Processes.Result result) throws IOException {
        assertThat(counts(result)).as(result.err()).isEqualTo("exit 1, 2 complete, 1 errored");
        assertThat(result.out().lines()).hasSize(1);
        assertThat(summary(result)).containsEntry("/errors/0/cause", "CRASH");
        assertThat(Batch.outputs(folder.resolve("out"))).containsOnlyKeys("1.png", "3.png");
    }

    @Test
    void aJobInATerminalGoesOnAfterAPluginCrashesInsideMalloc() throws IOException {
        threePicturesOfWhichTheSecondWill("corrupt");
        assertOnlyTheSecondFailed(processes.run(TRICK_JOB, "--json"));
    }

    @Test
    void aDetachedJobGoesOnAfterAPluginCrashes() throws IOException {
        threePicturesOfWhichTheSecondWill("crash");
        try (Detached detached = new Detached()) {
            assertOnlyTheSecondFailed(Detached.awaitEnd(detached.named(processes.run(TRICK_JOB, "--detach"))));
        }
    }

    @Test
    void aProcessThatCrashesInsideMallocEnds() throws IOException {
        threePicturesOfWhichTheSecondWill("corrupt");
        processes.env("RENDERFARM_JAVA_OPTS", "-Drenderfarm.isolateNativeCode=false");
        assertThat(processes.run(TRICK_JOB).exit()).isEqualTo(134);
    }

    /** libvips 8.14 corrupts the heap on such a file, and later versions read it. */
    @Test
    void aJpeg2000WithAPaletteIsMadeOrFailsAlone() throws Exception {
        Submitted.picture(folder.resolve("in/good.jpg"));
        OutsideTool.runLine(folder, "vips extract_band in/good.jpg gray.jp2 0");
        Files.write(folder.resolve("in/palette.jp2"), withPalette(Files.readAllBytes(folder.resolve("gray.jp2"))));

        Processes.Result result =
                processes.run("submit", "in", "--include", "jp2", "-o", "out", "--format", "png", "--json");

        assertThat(counts(result)).isIn("exit 0, 2 complete", "exit 1, 1 complete, 1 errored");
        assertThat(folder.resolve("out/good.png")).isNotEmptyFile();
    }

    /** Adds to a gray JP2's header the boxes that map each of its 256 values to three channels. */
    private static byte[] withPalette(byte[] gray) {
        byte[] colours = new byte[3 * 256];
        new Random(1).nextBytes(colours);
        int paletteBytes = 14 + colours.length;
        int mapBytes = 20;
        int header = new String(gray, ISO_8859_1).indexOf("jp2h") - 4;
        int headerBytes = ByteBuffer.wrap(gray).getInt(header);
        int end = header + headerBytes;
        ByteBuffer file = ByteBuffer.allocate(gray.length + paletteBytes + mapBytes);
        file.put(gray, 0, end).putInt(header, headerBytes + paletteBytes + mapBytes);
        file.putInt(paletteBytes).put("pclr".getBytes(ISO_8859_1));
        file.putShort((short) 256).put(new byte[] {3, 7, 7, 7}).put(colours);
        file.putInt(mapBytes).put("cmap".getBytes(ISO_8859_1));
        file.put(new byte[] {0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1, 2});
        return file.put(gray, end, gray.length - end).array();
    }

    @ParameterizedTest
    @CsvSource({"a.jp2", "a.jxl", "a.pdf"})
    void aFarmsWorkerDecodesTheRareFormatsInAChildAndTheOthersItself(String rare) throws Exception {
        Submitted.picture(folder.resolve("a.png"));
        OutsideTool.runLine(folder, "vips copy a.png a.webp");
        if (rare.endsWith(".pdf")) {
            Files.writeString(folder.resolve(rare), """
                    %PDF-1.1
                    1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj
                    2 0 obj <</Type /Pages /Kids [3 0 R] /Count 1>> endobj
                    3 0 obj <</Type /Page /Parent 2 0 R /MediaBox [0 0 60 40]>> endobj
                    trailer <</Root 1 0 R>>
                    %%EOF
                    """);
        } else {
            OutsideTool.runLine(folder, "vips copy a.png " + rare);
        }
        Running registry = processes.registry();
        Running worker = processes.worker(registry, "w", "--slots", 1);
        String job = "--format png --registry " + registry.address() + " -o ~/out ~/";

        succeeded(Submitted.inThisJvm(folder, "auto", job + "a.webp"));
        assertThat(childrenOf(worker)).isEmpty();
        succeeded(Submitted.inThisJvm(folder, "auto", job + rare));
        assertThat(childrenOf(worker)).hasSize(1);
    }

    /** The job is looked at while it waits for a URL. */
    @ParameterizedTest
    @CsvSource({"a.png, a.jpg, 0", "a.webp, a.png, 1", "a.png, a.svg, 1"})
    void submitKeepsNativeDecodersOfSourcesAndOverlaysOutOfItsProcess(String source, String overlay, int children)
            throws Exception {
        Submitted.picture(folder.resolve("a.png"));
        Submitted.picture(folder.resolve("a.jpg"));
        OutsideTool.runLine(folder, "vips copy a.png a.webp");
        Files.writeString(folder.resolve("a.svg"), """
                <svg xmlns="http://www.w3.org/2000/svg" width="9" height="5"><rect width="4" height="5"/></svg>
                """);
        CountDownLatch seen = new CountDownLatch(1);
        try (PictureSite site = new PictureSite(folder, request -> {
            seen.await();
            return 200;
        })) {
            Files.writeString(
                    folder.resolve("list.csv"), "source,group\n" + source + ",0\n" + site.base + "/b.jpg,1\n");
            List<Object> job = List.of("submit", "--list", "list.csv", "-f", "overlay=" + overlay, "--slots", 1);

            Running held = processes.start(job, "-o", "out", "--events");
            held.awaitOutput(Pattern.compile("\"event\":\"group\",\"group\":0"));
            assertThat(childrenOf(held)).hasSize(children);
            seen.countDown();

            assertThat(counts(held.waitFor())).isEqualTo("exit 0, 2 complete");
            processes.env("RENDERFARM_JAVA_OPTS", "-Drenderfarm.isolateNativeCode=false");
            succeeded(processes.run(job, "-o", "alone"));
            assertThat(Batch.outputs(folder.resolve("out"))).isEqualTo(Batch.outputs(folder.resolve("alone")));
        }
    }

    /** A child is given the class path that this process names, which here is one that holds nothing. */
    @Test
    void aProgramThatCannotStartAChildRendersInItsOwnProcessAndSaysSo() throws Exception {
        Submitted.picture(folder.resolve("a.png"));
        OutsideTool.runLine(folder, "vips copy a.png a.jp2");
        Files.writeString(folder.resolve("Nested.java"), """
                public class Nested {
                    public static void main(String[] words) throws Exception {
                        System.setProperty("java.class.path", "nowhere.jar");
                        io.renderfarm.client.cli.Main.main(words);
                    }
                }
                """);

        Processes.Result result = processes.runProgram(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                List.of(
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        Processes.DISTRIBUTION.resolve("lib/renderfarm.jar"),
                        "Nested.java"),
                List.of("submit", "a.jp2", "-o", "out", "--format", "png", "--json"));

        assertThat(counts(result)).as(result.err()).isEqualTo("exit 0, 1 complete");
        assertThat(result.err()).contains("cannot start a child process");
    }

    private static List<ProcessHandle> childrenOf(Running process) {
        return ProcessHandle.of(process.pid()).orElseThrow().children().toList();
    }
}
