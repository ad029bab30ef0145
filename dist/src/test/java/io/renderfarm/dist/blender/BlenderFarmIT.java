package io.renderfarm.dist.blender;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.client.tracker.BlendFile;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.dist.rig.Verbs;
import io.renderfarm.testkit.OutsideTool;
import io.renderfarm.testkit.SharedFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** .blend files on workers that are real processes. */
class BlenderFarmIT {
    @TempDir
    Path folder;

    private Processes processes;
    private Running registry;

    @BeforeEach
    void start() {
        OutsideTool.require("blender");
        processes = new Processes(folder);
        BlendFiles.requireConfinement(processes);
        registry = processes.start("registry", "--bind", "127.0.0.1", "--port", 0);
    }

    @AfterEach
    void stop() {
        if (processes != null) {
            processes.close();
        }
    }

    private List<Object> worker(String name, Object... more) {
        return List.of(
                "worker",
                "--registry",
                registry.address(),
                "--name",
                name,
                "--engine",
                "java",
                "--blender",
                List.of(more));
    }

    private Running submit(Object... words) {
        return processes.start("submit", "--json", "--registry", registry.address(), List.of(words));
    }

    private Processes.Result submitInThisJvm(String words) {
        return Submitted.inThisJvm(folder, "--json --registry " + registry.address() + " " + words);
    }

    private static WorkerStatus status(Running worker) throws IOException {
        try (Connection<RemoteTracker> connection =
                Connection.toWorker(Address.parse(worker.address(), 0), null, Processes.PATIENCE)) {
            return connection.remote().status();
        }
    }

    private static List<ProcessHandle> children(Running worker) {
        return ProcessHandle.of(worker.pid()).orElseThrow().descendants().toList();
    }

    /** A killed process that nobody has collected yet has no command. */
    private static void awaitGone(List<ProcessHandle> children) {
        assertThat(children).isNotEmpty();
        await().atMost(Processes.PATIENCE)
                .until(() -> children.stream()
                        .allMatch(child -> child.info().command().isEmpty()));
    }

    private static boolean isRendering(Running worker, String frame) throws IOException {
        return status(worker).running().stream().anyMatch(task -> task.source().equals(frame) && task.millis() > 200);
    }

    @Test
    void twoWorkersThatCannotSeeTheClientsDiskGiveBlendersOwnPixelsThoughOneIsKilled() throws Exception {
        OutsideTool.require("unshare");
        BlendFiles.make(processes, "shot");
        List<Running> workers = Stream.of("a", "b")
                .map(name -> processes.startProgram(
                        List.of("unshare", "--map-root-user", "--mount", "sh", "-ec"),
                        "for each in project libraries elsewhere; do mount -t tmpfs none $each; done; exec \"$@\"",
                        List.of("sh", Processes.LAUNCHER, worker(name, "--slots", 2))))
                .toList();
        BlendFiles.blender(
                processes, folder.resolve("reference/shot.blend"), "-o", folder.resolve("judge/shot-"), "-a");
        workers.forEach(Running::awaitReady);

        Running job = submit("project/shot.blend", "-o", "out");
        await().atMost(Processes.PATIENCE)
                .failFast(() -> assertThat(job.isAlive()).as("%s", job).isTrue())
                .until(() ->
                        isRendering(workers.get(0), "shot-0003.png") || isRendering(workers.get(1), "shot-0003.png"));
        int victim = isRendering(workers.get(0), "shot-0003.png") ? 0 : 1;
        List<ProcessHandle> orphans = children(workers.get(victim));
        workers.get(victim).signal("KILL");

        assertThat(Submitted.counts(job.waitFor())).as("%s", job).isEqualTo("exit 0, 6 complete");
        assertThat(job.err()).contains("lost worker");
        awaitGone(orphans);
        assertThat(Batch.outputs(folder.resolve("out")).keySet())
                .isEqualTo(Batch.outputs(folder.resolve("judge")).keySet());
        for (String frame : Batch.outputs(folder.resolve("judge")).keySet()) {
            int[] expected = BlendFiles.samples(folder.resolve("judge/" + frame));
            assertThat(BlendFiles.samples(folder.resolve("out/" + frame)))
                    .as(frame)
                    .isEqualTo(expected)
                    .contains(65_535);
        }
        byte[] thumbnail = status(workers.get(1 - victim)).newestFrame().thumbnail();
        assertThat(ImageIO.read(new ByteArrayInputStream(thumbnail)).getWidth()).isEqualTo(96);
        assertThat(needs(submitInThisJvm("~/project/shot.blend -o ~/out --dry-run")))
                .filteredOn(file -> !file.contains("blendcache_shot/") && !file.contains("fire-00"))
                .containsExactlyInAnyOrder(
                        "absolute.png",
                        "linked.png",
                        "letters.font",
                        "inner.blend",
                        "inner.png",
                        "props.blend",
                        "shot.blend",
                        "wood grain é.png",
                        "windows.png",
                        "skin.1001.png",
                        "skin.1002.png");
    }

    /** The names of the files that a dry run lists. One in a cache comes with its folder. */
    private static List<String> needs(Processes.Result dryRun) {
        return Submitted.json(Batch.succeeded(dryRun)).entrySet().stream()
                .filter(field -> field.getKey().startsWith("/needs/"))
                .map(field -> field.getValue().replaceFirst(".*/(?=blendcache)|.*/", ""))
                .toList();
    }

    @Test
    void aScriptInTheFileIsConfinedAndAFailedFrameLeavesItsLastWordsAndItsLog() throws Exception {
        try (ServerSocket own = new ServerSocket(0, 8, InetAddress.getLoopbackAddress())) {
            processes.env("PORT", Integer.toString(own.getLocalPort())).env("PLANTED", "secret");
            Running confined =
                    processes.env("HOME", folder.resolve("home").toString()).start(worker("confined"));
            BlendFiles.make(processes, "scripted");
            Files.writeString(folder.resolve("home/planted"), "sesame");
            confined.awaitReady();

            Processes.Result result = submitInThisJvm("~/scripted/scripted.blend -o ~/out");

            assertThat(Submitted.counts(result)).isEqualTo("exit 1, 2 errored");
            String findings =
                    "could not read, could not write outside, could not write an input, could not write the root, could not connect, saw no variable";
            assertThat(result.out())
                    .contains(
                            "exit status 7",
                            findings,
                            "out/.renderfarm/logs/scripted-0001.log",
                            "Blender did not write the frame");
            assertThat(folder.resolve("out/.renderfarm/logs/scripted-0001.log"))
                    .content()
                    .contains("Fra:1", findings);
            assertThat(Batch.outputs(folder.resolve("out"))).isEmpty();
            assertThat(folder.resolve("written")).doesNotExist();

            confined.kill();
            processes.start(worker("trusting", "--unconfined")).awaitReady();
            assertThat(submitInThisJvm("~/scripted/scripted.blend -o ~/out --frames 1")
                            .out())
                    .as("the script does all that where nothing stops it")
                    .contains(
                            "could read, could write outside, could write an input", "could connect, saw the variable");
        }
    }

    @Test
    void cancelLeavesNoBlenderAndWhatNoWorkerCanDoIsRefused() throws Exception {
        Running plain = processes.start("worker", "--registry", registry.address(), "--engine", "java");
        BlendFiles.make(processes, "plain");
        plain.awaitReady();
        assertThat(submitInThisJvm("~/plain/plain.blend -o ~/out").err()).contains("renderfarm worker --blender");
        Running worker = processes.start(worker("a", "--slots", 2)).awaitReady();

        Running job = submit("plain/endless.blend", "-o", "out");
        String name = job.awaitOutput(Pattern.compile("job (\\w+): 3 images")).group(1);
        await().atMost(Processes.PATIENCE)
                .untilAsserted(() -> assertThat(Verbs.verb("status", "--registry", registry.address())
                                .out())
                        .containsPattern("a +\\w+ +2/2")
                        .contains("endless-0001.png 0%"));
        List<ProcessHandle> blender =
                await().atMost(Processes.PATIENCE).until(() -> children(worker), found -> found.size() >= 3);
        Batch.succeeded(Verbs.verb("cancel", name));

        assertThat(Submitted.counts(job.waitFor())).isEqualTo("exit 1, 3 aborted");
        awaitGone(blender);
        assertThat(worker.isAlive()).isTrue();
    }

    @Test
    void aWorkerThatCannotConfineBlenderRefusesToStart() throws IOException {
        Path programs = Files.createDirectory(folder.resolve("programs"));
        Files.writeString(
                        programs.resolve("bwrap"),
                        "#!/bin/sh\necho 'bwrap: No permissions to create a new namespace'\nexit 1\n")
                .toFile()
                .setExecutable(true);

        Processes.Result result =
                processes.env("PATH", programs + ":" + System.getenv("PATH")).run(worker("a"));

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("cannot be confined", "No permissions", "--unconfined");
    }

    @Test
    void eachPublicSampleHasItsFilesShippedOrItsLackNamed() throws Exception {
        Batch.succeeded(
                processes.runProgram("cp", "-R", "--no-preserve=mode", SharedFiles.at("samples/blender"), "samples"));
        Running worker = processes.start(worker("a"));
        BlendFiles.make(processes, "samples");
        worker.awaitReady();
        Map<String, String> lacks = Map.of(
                "doubly_linked", "the library " + folder + "/samples/material_textures.blend is missing",
                "subdir/doubly_linked_up-windows",
                        "the library " + folder + "/samples/material_textures.blend is missing",
                "missing_textures", "marble_decoration-color.png is missing",
                "with_font", "Hack-Bold.ttf is missing",
                "T55542-smoke/smoke_cache", "cache_fluid_4b85f272 is missing");
        Map<String, Integer> files = Map.of(
                "linked_cube",
                2,
                "alembic-sequence-user",
                7,
                "udim/v01_UDIM_BAT_debugging",
                4,
                "T55539-particles/particle",
                28);

        lacks.entrySet().parallelStream()
                .forEach(sample -> assertThat(
                                submitInThisJvm("~/samples/" + sample.getKey() + ".blend -o ~/none --dry-run")
                                        .err())
                        .contains(sample.getValue()));
        try (FarmTracker tracker = FarmTracker.connect(registry.address())) {
            for (Map.Entry<String, Integer> sample : files.entrySet()) {
                BlendFile blend = tracker.preflight().blend(folder.resolve("samples/" + sample.getKey() + ".blend"));
                assertThat(blend.files()).as(sample.getKey()).hasSize(sample.getValue());
                tracker.addImage(blend.frame(31), 0, List.of(Rendition.of()));
                tracker.checkAll(true);
            }
            tracker.waitForAll();
            assertThat(tracker.countsAll().complete()).isEqualTo(files.size());
        }
    }
}
