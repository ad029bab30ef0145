package io.renderfarm.dist.blender;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.blender.BlenderProcess;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.client.tracker.BlendFile;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.TrackedImage;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** .blend files on this machine, with no farm. */
@Execution(ExecutionMode.CONCURRENT)
class BlenderHereIT {
    @TempDir
    static Path folder;

    @BeforeAll
    static void makeFiles() throws Exception {
        try (Processes processes = new Processes(folder)) {
            BlendFiles.make(processes, "plain", "passes", "faulty");
        }
    }

    private static Processes.Result submit(String arguments) {
        return Submitted.inThisJvm(folder, "--json " + arguments);
    }

    @Test
    void aRerunDoesTheMissingFramesOrAllIfATextureChanged() throws IOException {
        String job = "~/plain/plain.blend -o ~/rerun --size 48 --format jpg";
        assertThat(Submitted.counts(submit(job))).isEqualTo("exit 0, 3 complete");
        assertThat(Batch.outputs(folder.resolve("rerun")))
                .containsOnlyKeys(
                        "plain-0001.png",
                        "plain-0003.png",
                        "plain-0005.png",
                        "48/plain-0001.jpg",
                        "48/plain-0003.jpg",
                        "48/plain-0005.jpg");
        assertThat(ImageIO.read(folder.resolve("rerun/48/plain-0003.jpg").toFile())
                        .getHeight())
                .isEqualTo(16);

        Files.delete(folder.resolve("rerun/plain-0003.png"));
        Files.setLastModifiedTime(folder.resolve("plain/wood.png"), FileTime.fromMillis(0));
        assertThat(Submitted.counts(submit(job))).isEqualTo("exit 0, 1 complete, 2 skipped");

        Submitted.picture(folder.resolve("plain/wood.png"));
        assertThat(Submitted.counts(submit(job))).isEqualTo("exit 0, 3 complete");
    }

    @Test
    void multilayerFramesAndFileOutputNodesComeBackUnderOutAndMakeAVideo() throws Exception {
        OutsideTool.require("ffmpeg", "ffprobe");

        Processes.Result result = submit("~/passes/passes.blend -o ~/exr --mp4 ~/exr.mp4 --gif ~/exr.gif");

        assertThat(Submitted.counts(result)).isEqualTo("exit 0, 2 complete");
        assertThat(Batch.outputs(folder.resolve("exr")).keySet())
                .filteredOn(name -> name.contains("0002"))
                .containsExactly(
                        "beauty/passes-0002.png",
                        "everything/passes-0002.exr",
                        "passes-0002.exr",
                        "preview/passes-0002.png");
        assertThat(folder.resolve("outside")).isEmptyDirectory();
        for (String frame : List.of("exr/passes-0001.exr", "exr/passes-0002.exr")) {
            assertThat(folder.resolve(frame))
                    .content(StandardCharsets.ISO_8859_1)
                    .startsWith("v/1\1")
                    .contains("ViewLayer.Depth.Z");
        }
        for (String video : List.of("exr.mp4", "exr.gif")) {
            assertThat(OutsideTool.runLine(
                            folder,
                            "ffprobe -v error -count_frames -show_entries stream=width,height,nb_read_frames -of csv=p=0 "
                                    + video))
                    .startsWith("96,32,2");
        }
        try (Processes processes = new Processes(folder)) {
            BlendFiles.blender(
                    processes,
                    List.of(folder.resolve("passes/passes.blend"), "-o", folder.resolve("judge-"), "-F", "PNG"),
                    List.of(
                            "--python-expr",
                            "import bpy; bpy.context.scene.render.image_settings.color_depth = '8'",
                            "-a"));
        }
        assertThat(BlendFiles.samples(folder.resolve("exr/preview/passes-0002.png")))
                .isEqualTo(BlendFiles.samples(folder.resolve("judge-0002.png")));
        assertThat(BlendFiles.samples(folder.resolve("exr/beauty/passes-0002.png")))
                .isEqualTo(BlendFiles.samples(folder.resolve("outside/beauty_0002.png")));
    }

    @Test
    void whatWouldGiveWrongFramesIsRefusedWithItsCause() throws IOException {
        Files.writeString(folder.resolve("faulty/text.blend"), "not a Blender file");
        Map<String, List<String>> causes = Map.of(
                "everything.blend",
                List.of(
                        "no camera",
                        folder + "/faulty/maps/gone.png is missing",
                        "fire-2.png is missing",
                        "'spray' on 'fountain' is not baked"),
                "video.blend",
                List.of("is a video", "--mp4"),
                "text.blend",
                List.of("text.blend: ", "not supported"),
                "absent.blend",
                List.of("absent.blend: no such file"),
                "video.blend ~/plain",
                List.of("only INPUT"),
                "video.blend --blender ~/nowhere",
                List.of("nowhere is no program"),
                "video.blend --name {size}",
                List.of("no {size}"),
                "video.blend --manifest",
                List.of("--manifest"));

        causes.forEach((arguments, words) -> {
            Processes.Result result = submit("-o ~/refused ~/faulty/" + arguments);
            assertThat(result.exit()).as(result.err()).isEqualTo(2);
            assertThat(result.err()).contains(words).doesNotContain("\tat ");
        });
        assertThat(folder.resolve("refused")).doesNotExist();
    }

    @Test
    void aFileThatAsksForADenoiserIsRefusedJustIfBlenderItselfFailsOnIt() {
        Processes.Result ours = submit("~/faulty/denoised.blend -o ~/denoised --dry-run");
        try (Processes processes = new Processes(folder)) {
            processes.runProgram(
                    OutsideTool.command("blender"),
                    "-b",
                    folder.resolve("faulty/denoised.blend"),
                    "-o",
                    folder.resolve("smooth-"),
                    "-f",
                    1);
        }
        boolean renders = Files.exists(folder.resolve("smooth-0001.png"));
        assertThat(ours.exit()).as(ours.err()).isEqualTo(renders ? 0 : 2);
        assertThat(ours.err().contains("denoiser")).isEqualTo(!renders);
    }

    @Test
    void framesBeyondTheFilesOwnArePointedOut() {
        assertThat(submit("~/passes/passes.blend -o ~/unused --frames 1-20 --dry-run")
                        .err())
                .contains("own frames, which are 1 to 2");
    }

    @Test
    void aFolderGivesNoBlendFile() {
        assertThat(Submitted.summary(submit("~/passes -o ~/unused --dry-run")))
                .containsEntry("/total", "1")
                .containsEntry("/planned/0/source", folder + "/passes/wood.png");
    }

    @Test
    void aProgramAddsFramesAsImages() throws Exception {
        try (FarmTracker tracker = FarmTracker.builder().engine(Engine.JAVA).open()) {
            BlendFile blend = tracker.preflight().blend(folder.resolve("passes/passes.blend"));
            List<Rendition> renditions = List.of(
                    Rendition.of(),
                    Rendition.of("resize=48x").format(Format.JPEG),
                    blend.fileOutputs().get(0));

            TrackedImage image = tracker.addImage(blend.frame(7), 0, renditions);
            tracker.waitForAll();

            assertThat(blend.frames()).containsExactly(1, 2);
            assertThat(blend.fps()).isEqualTo(12);
            assertThat(image.future().get().outputs())
                    .map(output -> output.format() + " " + output.width() + "x" + output.height())
                    .containsExactly("OTHER 96x32", "JPEG 48x16", "PNG 96x32");
        }
    }

    @Test
    void aBlenderThatComputesIsWaitedForAndOneThatDoesNothingIsKilled() throws Exception {
        Path script = Files.writeString(folder.resolve("idle.py"), """
                import os, time, renderfarm_protocol

                def compute():
                    end = time.time() + 5
                    while time.time() < end:
                        pass
                    return {"computed": True}

                def hang():
                    os.write(1, b"waiting for a lock\\n")
                    time.sleep(1000)

                renderfarm_protocol.serve(compute=compute, hang=hang)
                """);
        ProcessBuilder builder = new ProcessBuilder(OutsideTool.command("blender"));
        builder.environment().put("TMPDIR", folder.toString());
        try (BlenderProcess blender = new BlenderProcess(builder, script.toUri().toURL(), Duration.ofSeconds(3))) {
            assertThat(blender.ask("compute", new Json(), line -> {}).find("computed"))
                    .isEqualTo(true);
            assertThatThrownBy(() -> blender.ask("hang", new Json(), line -> {}))
                    .hasMessageContaining("nothing for 3 s")
                    .hasMessageEndingWith("waiting for a lock");
            assertThat(blender.isAlive()).isFalse();
        }
    }
}
