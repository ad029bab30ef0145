package io.renderfarm.dist.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Status;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.cli.Main;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.out.Existing;
import io.renderfarm.client.job.request.Job;
import io.renderfarm.client.job.request.OutputFlags;
import io.renderfarm.client.job.request.Selection;
import io.renderfarm.client.job.run.JobWaits;
import io.renderfarm.client.job.run.RunListener;
import io.renderfarm.client.job.run.Submission;
import io.renderfarm.client.job.run.Summary;
import io.renderfarm.client.job.run.TextResults;
import io.renderfarm.client.lifecycle.JobDescription;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.text.DataOptions;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.dist.rig.Farms;
import io.renderfarm.dist.rig.Submitted;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What a farm's status says of a job that {@code submit} runs, and how a run meets a fault of its own. */
@Timeout(120)
class JobStatusTest {
    @TempDir
    Path root;

    private final Farms farms = new Farms();

    @AfterEach
    void stop() throws Exception {
        farms.close();
    }

    private Map<String, String> submit(String... arguments) throws IOException {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Stream<String> common =
                Stream.of("submit", "--json", "--registry=" + farms.registry().address(), "-o", root + "/out");
        int exit = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.concat(common, Stream.of(arguments)).toArray(String[]::new));
        assertThat(exit).as(err.toString()).isZero();
        return Submitted.json(out.toString());
    }

    private Json shown(Map<String, String> summary) throws IOException {
        StringWriter out = new StringWriter();
        Main.run(
                new PrintWriter(out),
                new PrintWriter(out),
                "status",
                "--json",
                "--registry=" + farms.registry().address());
        return Json.read(out.toString()).list("jobs", Json.class).stream()
                .filter(job -> job.text("job").equals(summary.get("/job")))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aResumedJobShowsWhatWasUpToDateAsComplete() throws Exception {
        farms.worker("one", 1);
        Submitted.picture(root.resolve("in/a.png"));
        Submitted.picture(root.resolve("in/b.png"));
        submit(root + "/in");
        Submitted.picture(root.resolve("in/c.png"));
        Map<String, String> summary = submit(root + "/in");
        assertThat(summary).containsEntry("/skipped", "2").containsEntry("/complete", "1");
        assertThat(Stream.of("status", "total", "complete", "errored", "aborted")
                        .map(shown(summary)::number))
                .containsExactly((long) Status.COMPLETE, 3L, 3L, 0L, 0L);
    }

    @Test
    void aScenesPicturesAreCheckedWithNoOutputAndAreNotCounted() throws Exception {
        Service worker = farms.worker("one", 1);
        Submitted.picture(root.resolve("a.png"));
        Path scene = Files.writeString(
                root.resolve("scene.yaml"),
                "{version: 1, canvas: 8x8, frames: 2, layers: [{type: image, file: a.png}]}");
        Map<String, String> summary = submit("--scene", scene.toString());
        assertThat(shown(summary).number("total")).isEqualTo(2);
        assertThat(Farms.status(worker).bytesOut()).hasToString(summary.get("/bytesWritten"));
    }

    @Test
    void aListenerThatThrowsCostsNoImageAndEndsTheRunWithItsReason() throws Exception {
        Submitted.picture(root.resolve("in/a.png"));
        RunListener faulty = new RunListener() {
            @Override
            public void groupFinished(Tally group) {
                throw new IllegalStateException("a bug");
            }
        };
        Job job = new Job(
                List.of(root + "/in"),
                null,
                DataOptions.USUAL,
                null,
                Selection.USUAL,
                null,
                null,
                root.resolve("out").toString(),
                OutputFlags.NONE,
                Engine.JAVA,
                Shard.WHOLE,
                false,
                false,
                Existing.BACKUP,
                null,
                null);
        Submission.Console console = new Submission.Console(
                notice -> {},
                faulty,
                out -> new TextResults(new PrintWriter(new StringWriter()), out),
                () -> {},
                () -> false,
                list -> list);
        JobLifecycle lifecycle = new JobLifecycle(new JobDescription("test", "", "me@here", 0), null, Ticker.SYSTEM);
        Summary summary = new Submission(
                        job,
                        FarmTracker::builder,
                        true,
                        lifecycle,
                        new JobWaits(lifecycle, false, Ticker.SYSTEM),
                        console,
                        Ticker.SYSTEM)
                .run(false)
                .orElseThrow();
        assertThat(summary.trouble()).hasMessage("a bug");
        assertThat(root.resolve("out/a.png")).isNotEmptyFile();
    }
}
