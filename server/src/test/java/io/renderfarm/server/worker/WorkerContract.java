package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.Status;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.FilterInfo;
import io.renderfarm.api.wire.NoSessionException;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.RenderException;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What every worker does, embedded or over RMI. */
@Timeout(120)
abstract class WorkerContract {
    static final WorkerSettings SETTINGS = new WorkerSettings(
            "w",
            1,
            Engine.JAVA,
            Limits.DEFAULT,
            0,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            WorkerSettings.USUAL_CACHE_BYTES,
            null);
    private static final Recipe FLOP = Recipe.of(Format.PNG, Filter.of("flop"));

    RemoteTracker worker;

    abstract RemoteTracker start() throws Exception;

    @BeforeEach
    void open() throws Exception {
        worker = start();
        worker.open("s", "job");
    }

    /** Red on the left, blue on the right. */
    static byte[] picture() throws IOException {
        BufferedImage image = new BufferedImage(2, 1, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, 2, 1, new int[] {0xff0000, 0x0000ff}, 0, 2);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ImageIO.write(image, "png", out);
        return out.toByteArray();
    }

    private static void assertFlopped(byte[] png) throws IOException {
        assertThat(ImageIO.read(new ByteArrayInputStream(png)).getRGB(0, 0, 2, 1, null, 0, 2))
                .containsExactly(0xff0000ff, 0xffff0000);
    }

    static Attempt task(long attempt, int id, Payload source) {
        return new Attempt(attempt, id, "t", source, List.of(FLOP), Map.of(), Engine.AUTO, 60_000, false, false);
    }

    /** Adds tasks, waits for all, and returns how they ended. */
    List<Event> run(Attempt... tasks) throws Exception {
        worker.add("s", List.of(tasks));
        await().atMost(Duration.ofMinutes(1)).pollDelay(Duration.ZERO).until(() -> worker.waitFor("s", null, 1_000));
        return worker.poll("s", 0).events().stream()
                .filter(event -> event instanceof Event.Completed
                        || event instanceof Event.Failed
                        || event instanceof Event.Returned)
                .toList();
    }

    @Test
    void tracksStatusAndErrorsByIdAndForAll() throws Exception {
        assertThat(worker.status("s", null)).isZero();
        run(task(1, 7, Payload.Inline.of(picture())), task(2, 8, Payload.Inline.of(new byte[] {1})));
        assertThat(worker.status("s", 7)).isEqualTo(Status.COMPLETE);
        assertThat(worker.status("s", null)).isEqualTo(Status.COMPLETE | Status.ERRORED);
        assertThat(worker.check("s", 8)).isTrue();
        assertThat(worker.errors("s", 7)).isEmpty();
        assertThat(worker.errors("s", null)).extracting(Event.Failed::cause).containsExactly(Cause.BAD_INPUT);
        worker.release("s", List.of(2L));
        assertThat(worker.status("s", null)).isEqualTo(Status.COMPLETE);
    }

    @Test
    void startsLowerIdsFirst() throws Exception {
        Payload source = Payload.Inline.of(picture());
        assertThat(run(task(1, 5, source), task(2, -3, source), task(3, 0, source)))
                .extracting(Event::attempt)
                .containsExactly(2L, 3L, 1L);
    }

    @Test
    void aRepeatedAddRunsNothingTwiceAndEventsStayUntilAcknowledged() throws Exception {
        Attempt task = task(1, 0, Payload.Inline.of(picture()));
        assertThat(run(task)).hasSize(1);
        assertThat(run(task)).hasSize(1);
        assertThat(worker.status().completed()).isOne();
        assertThat(worker.poll("s", worker.poll("s", 0).cursor()).events()).isEmpty();
    }

    @Test
    void takesASourceInChunksAndGivesAResultInChunks() throws Exception {
        byte[] png = picture();
        worker.upload("s", 1, 0, Arrays.copyOf(png, 20));
        for (int repeat = 0; repeat < 2; repeat++) {
            worker.upload("s", 1, 20, Arrays.copyOfRange(png, 20, png.length));
        }
        run(task(1, 0, new Payload.Uploaded(1, png.length, Checksums.of(png))));
        assertFlopped(worker.download("s", 1, 0, 0));
    }

    @Test
    void aSourceThatWasDamagedOnTheWayIsTheWorkersFaultNotThePictures() throws Exception {
        byte[] png = picture();
        worker.upload("s", 2, 0, png);
        run(
                task(1, 0, new Payload.Inline(png, Checksums.of(png) + 1)),
                task(2, 0, new Payload.Uploaded(2, png.length, Checksums.of(png) + 1)));
        assertThat(worker.errors("s", 0))
                .extracting(Event.Failed::cause)
                .containsExactly(Cause.WORKER_FAULT, Cause.WORKER_FAULT);
    }

    @Test
    void anIsolatedTaskGivesTheSameBytes() throws Exception {
        Payload source = Payload.Inline.of(picture());
        run(
                task(1, 0, source),
                new Attempt(2, 0, "t", source, List.of(FLOP), Map.of(), Engine.AUTO, 60_000, true, true));
        assertThat(worker.download("s", 2, 0, 0)).isNotEmpty().isEqualTo(worker.download("s", 1, 0, 0));
    }

    @Test
    void aDrainingWorkerHandsTasksBack() throws Exception {
        worker.drain();
        assertThat(run(task(1, 0, Payload.Inline.of(picture())))).containsExactly(new Event.Returned(1));
        assertThat(worker.poll("s", 0).draining()).isTrue();
    }

    @Test
    void aJobsNewSessionEndsItsOldOne() throws Exception {
        worker.open("again", "job");
        assertThatThrownBy(() -> worker.poll("s", 0)).isInstanceOf(NoSessionException.class);
    }

    @Test
    void listsChecksAndAppliesFilters() throws Exception {
        assertThat(worker.filters()).extracting(FilterInfo::name).contains("flop", "resize");
        assertThatThrownBy(() -> worker.checkFilter(Filter.of("resize", "wide")))
                .isInstanceOf(RenderException.class)
                .hasMessageContaining("wide");
        assertFlopped(worker.apply(picture(), FLOP));
        assertThatThrownBy(() -> worker.apply(new byte[0], FLOP))
                .extracting("kind")
                .isEqualTo(Cause.BAD_INPUT);
    }
}
