package io.renderfarm.dist.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.dist.rig.Browser;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardIT {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    @TempDir
    static Path folder;

    private static Browser browser;

    @AutoClose
    private final Processes processes = new Processes(folder);

    private Running registry;
    private Running dashboard;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser(folder);
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void openAnEmptyFarm() {
        registry = processes.registry();
        dashboard = processes.start("dashboard", "--registry", registry.address(), "--port", 0);
        browser.open(
                dashboard.awaitOutput(Pattern.compile("http://\\S+/\n")).group().strip());
        browser.awaitTexts("#condition", "Live");
    }

    @Test
    void workersAppearProgressMovesAndAKilledWorkerIsLost() throws Exception {
        assertThat(browser.texts("#workers code"))
                .containsExactly("renderfarm worker --registry " + registry.address());
        browser.complaints();

        Running doomed = processes.worker(registry, MARKUP, "--slots", 1);
        processes.worker(registry, "io", "--slots", 2);
        browser.awaitTexts("#workers .name", MARKUP, "io");
        browser.awaitTexts("#workers .slots", "0/1", "0/2");

        try (FarmTracker job =
                FarmTracker.builder().registry(registry.address()).label(MARKUP).open()) {
            job.addImage(Source.of(new byte[] {1, 2, 3}).named(MARKUP + "\033[2J.jpg"), 0, List.of());
            for (int id : new int[] {0, 1, 1}) {
                job.addImage(Source.ofPixels(2, 1, new int[] {0xffff0000, 0xff0000ff}), id, List.of());
            }
            job.waitForID(0);
            browser.awaitTexts(".job h3, .job .percent", MARKUP, "50%");
            browser.awaitTexts(".groups .flags", "ERRORED · COMPLETE", "NOT STARTED");
            browser.awaitTexts("#errors .mono", MARKUP + "\\x1b[2J.jpg");
            assertThat(browser.texts("#errors li > :nth-child(2)"))
                    .containsExactly(job.getErrorsAny().get(0).reason());

            doomed.kill();
            job.waitForID(1);
            browser.awaitTexts(".job .percent", "100%");
        }
        browser.awaitTexts("#workers .state", "lost", "idle");

        assertThat(browser.run("return document.images.length")).isEqualTo(0L);
        assertThat(browser.find("#chart .line").getDomAttribute("points")).matches("([\\d.]+,[\\d.]+ ?){5,}");
        assertThat(browser.complaints()).isEmpty();

        String background = "return getComputedStyle(document.body).backgroundColor";
        Object firstTheme = browser.run(background);
        browser.find("#theme").click();
        Browser.eventually().until(() -> !browser.run(background).equals(firstTheme));
    }

    @Test
    void twoHundredWorkersFitAPhoneAndCanBeSearched() throws Exception {
        Capabilities nothing = new Capabilities(List.of(), List.of(), Set.of());
        Address nowhere = new Address("127.0.0.1", Processes.freePort());
        List<WorkerStatus.Running> running =
                List.of(new WorkerStatus.Running("j", 0, "long/".repeat(40) + "a.jpg", 1, null));
        try (Connection<Directory> directory =
                Connection.toRegistry(Address.parse(registry.address(), 0), null, Processes.PATIENCE)) {
            Browser.eventually().untilAsserted(() -> {
                for (int i = 0; i < 200; i++) {
                    directory
                            .remote()
                            .heartbeat(
                                    new WorkerInfo("id" + i, "render-worker-7d9f8b6c5d-" + i, nowhere, 4, nothing, "1"),
                                    new WorkerStatus(
                                            i == 150, running, 0, 123_456, 7, 0, 0, 9.5, 1 << 30, 0, 0, Map.of(), null,
                                            null));
                }
                assertThat(browser.texts("#workers .name"))
                        .hasSize(200)
                        .startsWith("render-worker-7d9f8b6c5d-150", "render-worker-7d9f8b6c5d-0");
            });
        }
        assertThat(browser.overflowOnAPhone()).isZero();

        browser.find("#find").sendKeys("d-199");
        browser.awaitTexts("#workers .name", "render-worker-7d9f8b6c5d-199");
    }

    @Test
    void aBlenderWorkerShowsItsFramesProgressAndTheNewestFrame() throws Exception {
        ByteArrayOutputStream jpeg = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(384, 216, BufferedImage.TYPE_INT_RGB), "jpg", jpeg);
        WorkerInfo io = new WorkerInfo(
                "1",
                "io",
                new Address("127.0.0.1", Processes.freePort()),
                8,
                new Capabilities(List.of(), List.of(), Set.of()),
                "1");
        WorkerStatus status = new WorkerStatus(
                false,
                List.of(new WorkerStatus.Running("j", 0, "shot-0002.png", 1, 42)),
                0,
                1,
                0,
                0,
                0,
                0,
                1,
                0,
                0,
                Map.of(),
                null,
                new WorkerStatus.FinishedFrame("j", MARKUP, 0, jpeg.toByteArray()));
        try (Connection<Directory> directory =
                Connection.toRegistry(Address.parse(registry.address(), 0), null, Processes.PATIENCE)) {
            Browser.eventually().untilAsserted(() -> {
                directory.remote().heartbeat(io, status);
                assertThat(browser.texts("#workers .slots, #workers .images"))
                        .containsExactly("8/8", "shot-0002.png 42%");
                assertThat(browser.texts("#newest-frame h3")).containsExactly(MARKUP);
                assertThat(browser.run("return [...document.images].map(image => image.naturalWidth)"))
                        .isEqualTo(List.of(384L));
            });
        }
        assertThat(browser.overflowOnAPhone()).isZero();
    }

    private static JobSummary job(String id, JobSummary.State state, int priority, int errors) {
        boolean ended = state == JobSummary.State.ENDED;
        return new JobSummary(
                id,
                MARKUP + " " + "long/".repeat(30),
                "me@here",
                priority,
                state,
                state == JobSummary.State.WAITING ? "job " + MARKUP : null,
                new JobSummary.Times(1, 1L, ended ? 2L : null, 1),
                new Tally(0, 0, 100, 100 - errors, 0, errors, 0),
                List.of(),
                Collections.nCopies(errors, new JobSummary.Errored(MARKUP, 0, "empty", Cause.BAD_INPUT, "io")),
                ended ? Integer.signum(errors) : null,
                null,
                JobSummary.Products.NONE);
    }

    @Test
    void theQueueAndAHistoryWithEachJobsErrorsLeaveTheWorkersInSightOnAPhone() throws Exception {
        browser.complaints();
        WorkerInfo io = new WorkerInfo(
                "1",
                "io",
                new Address("127.0.0.1", Processes.freePort()),
                4,
                new Capabilities(List.of(), List.of(), Set.of()),
                "1");
        WorkerStatus aside =
                new WorkerStatus(false, List.of(), 0, 0, 3, 0, 0, 0, 1, 0, 0, Map.of(), "job q1: " + MARKUP, null);
        try (Connection<Directory> connection =
                Connection.toRegistry(Address.parse(registry.address(), 0), null, Processes.PATIENCE)) {
            Directory directory = connection.remote();
            for (int i = 0; i < 70; i++) {
                directory.record(JobStatus.idle(job("e" + i, JobSummary.State.ENDED, 0, i == 3 ? 60 : 0)));
            }
            Browser.eventually().untilAsserted(() -> {
                directory.heartbeat(io, aside);
                for (int i = 0; i < 8; i++) {
                    directory.record(JobStatus.idle(
                            job("q" + i, i == 7 ? JobSummary.State.PAUSED : JobSummary.State.WAITING, i, 0)));
                }
                assertThat(browser.texts("#job-count")).containsExactly("1 paused, 7 waiting");
                assertThat(browser.texts("#jobs .mono")).startsWith("q7", "q6").hasSize(8);
                assertThat(browser.texts("#workers .state, #workers .aside"))
                        .containsExactly("set aside", "By job q1: " + MARKUP);
            });
            browser.screen(360, 1);
            assertThat(
                            (Long)
                                    browser.run(
                                            "return Math.round(document.querySelector('#workers .name').getBoundingClientRect().bottom + scrollY)"))
                    .isLessThan(740);
            assertThat(browser.overflowOnAPhone()).isZero();
            assertThat(browser.texts(".ended > button .mono")).hasSize(10).startsWith("e69");

            browser.find("#more").click();
            Browser.eventually().until(() -> browser.texts(".ended").size() == 60);
            browser.find("#find-job").sendKeys("FAILED");
            browser.awaitTexts(".ended > button .mono", "e3");
            browser.find(".ended > button").click();
            Browser.eventually().until(() -> browser.texts(".ending li .mono").equals(Collections.nCopies(50, MARKUP)));
            assertThat(browser.texts(".ending p")).endsWith("And 10 more.");
            assertThat(browser.overflowOnAPhone()).isZero();

            // It was resumed, and ended well between two looks of the dashboard.
            directory.record(JobStatus.idle(job("e3", JobSummary.State.RUNNING, 0, 0)));
            directory.record(JobStatus.idle(job("e3", JobSummary.State.ENDED, 0, 0)));
            browser.awaitTexts("#history", "No job matches.");
        }
        assertThat(browser.run("return document.images.length")).isEqualTo(0L);
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void saysWhatStoppedAnsweringAndComesBackByItself() {
        registry.kill();
        browser.awaitTexts("#condition, #problem h2", "Disconnected", "The registry does not answer");
        assertThat(browser.texts("main.stale")).hasSize(1);

        processes.registry("--port", Address.parse(registry.address(), 0).port());
        browser.awaitTexts("#condition, #problem h2", "Live");

        dashboard.kill();
        browser.awaitTexts("#problem h2", "The dashboard does not answer");
    }
}
