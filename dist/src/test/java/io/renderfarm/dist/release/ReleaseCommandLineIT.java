package io.renderfarm.dist.release;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A script that was written against a release still works: each test does the same with every build. */
class ReleaseCommandLineIT {
    @TempDir
    Path folder;

    private interface Script {
        void run(Release.Command renderfarm, Observed observed) throws Exception;
    }

    /** The samples are statements that each release must make, so that a script that observes nothing cannot pass. */
    private void holds(Script script, String... samples) throws Exception {
        Map<Release, Set<String>> released = new LinkedHashMap<>();
        for (Release release : Release.all()) {
            Path own = folder.toRealPath().resolve("release-" + released.size());
            released.put(release, observe(release.commandIn(own), script));
        }
        Set<String> today = observe(Release.todayIn(folder.toRealPath().resolve("today")), script);
        released.forEach((release, statements) -> {
            assertThat(statements).as("%s", release).contains(samples);
            assertThat(statements.stream().filter(statement -> !today.contains(statement)))
                    .as("true of %s, but not today", release)
                    .isEmpty();
        });
    }

    private static Set<String> observe(Release.Command command, Script script) throws Exception {
        try (command) {
            Submitted.picture(command.folder.resolve("photos/a.jpg"));
            Submitted.picture(command.folder.resolve("photos/trip/b.png"));
            Files.writeString(command.folder.resolve("photos/notes.txt"), "passed over");
            Files.writeString(command.folder.resolve("photos/broken.jpg"), "not a picture");
            Observed observed = new Observed(command.folder);
            script.run(command, observed);
            return observed.statements;
        }
    }

    /** The completion script is made from the commands' own definitions, so it names every verb and flag. */
    @Test
    void everyVerbAndFlagIsThereAndTakesAValueIfItDid() throws Exception {
        Pattern verb = Pattern.compile(
                "(?s)function _picocli_(\\w+)\\(\\).*?local flag_opts=\"(.*?)\"\\s+local arg_opts=\"(.*?)\"");
        holds(
                (renderfarm, observed) -> verb.matcher(succeeded(renderfarm.run("completion")))
                        .results()
                        .forEach(found -> {
                            for (String flag : found.group(2).split(" ", -1)) {
                                observed.statements.add(found.group(1) + " " + flag);
                            }
                            for (String flag : found.group(3).split(" ", -1)) {
                                observed.statements.add(found.group(1) + " " + flag + " VALUE");
                            }
                        }),
                "renderfarm_submit '--force'",
                "renderfarm_worker '--allow-url' VALUE");
    }

    @Test
    void everyFilterKeepsItsParametersInTheirOrder() throws Exception {
        holds(
                (renderfarm, observed) -> {
                    for (String entry :
                            succeeded(renderfarm.run("filters")).strip().split("\n\n", -1)) {
                        String filter = entry.lines().findFirst().orElseThrow();
                        observed.statements.add(filter);
                        Matcher parameter = Pattern.compile("(?m)^    (\\S+)").matcher(entry);
                        for (int place = 1; parameter.find(); place++) {
                            observed.statements.add(filter + " " + place + " " + parameter.group(1));
                        }
                    }
                },
                "flip",
                "resize 2 mode");
    }

    @Test
    void submitKeepsItsJsonItsEventsAndItsExitCodes() throws Exception {
        holds(
                (renderfarm, observed) -> {
                    Path animation = Release.all().get(0).checkout().resolve("docs/images/flight.gif");
                    Files.copy(animation, renderfarm.folder.resolve("photos/noted.gif"));
                    Files.writeString(renderfarm.folder.resolve("list.txt"), "photos/a.jpg\nphotos/gone.jpg\n");
                    List<Object> job = List.of("submit", "photos", "-o", "out", "--size", 40, "--format", "png");
                    observed.result(
                            "dry run",
                            renderfarm.run("submit", "--list", "list.txt", "-o", "out", "--dry-run", "--json"));
                    observed.result("submit", renderfarm.run(job, "--json", "--report"));
                    Submitted.picture(renderfarm.folder.resolve("photos/c.jpg"));
                    observed.result("rerun", renderfarm.run(job, "--events"));
                    // Only a slow run reports its progress. The test of a stopped job waits for that event.
                    observed.statements.removeIf(statement -> statement.startsWith("rerun(progress)"));
                    observed.result("bad job", renderfarm.run(job, "-f", "unheard-of", "--json"));
                    String nobody = "127.0.0.1:" + Processes.freePort();
                    observed.result("no farm", renderfarm.run(job, "--registry", nobody, "--wait", "0s", "--json"));
                },
                "dry run.planned[].reason is a String",
                "submit.errors[].cause = BAD_INPUT",
                "submit.notes[].count = 1",
                "submit exits with 1",
                "rerun(skipped).group = 0",
                "rerun(complete).worker is a String",
                "bad job exits with 2",
                "no farm exits with 3");
    }

    @Test
    void aStoppedJobKeepsItsEventsAndItsExitCode() throws Exception {
        try (ServerSocket silent = new ServerSocket(0, 8, InetAddress.getLoopbackAddress())) {
            holds(
                    (renderfarm, observed) -> {
                        String url = "http://127.0.0.1:" + silent.getLocalPort() + "/never.jpg";
                        Running job = renderfarm.start("submit", url, "-o", "out", "--events");
                        job.awaitOutput(Pattern.compile("\"progress\""));
                        job.signal("TERM");
                        observed.result("stopped", job.waitFor());
                    },
                    "stopped(progress).complete is a number",
                    "stopped(aborted).group = 0",
                    "stopped exits with 143");
        }
    }

    @Test
    void aFarmTakesTheReleasesCredentialsAndKeepsItsStatusRoutesAndMetrics() throws Exception {
        try (Release.Command release = Release.all().get(0).commandIn(folder)) {
            succeeded(release.run("certs", "credentials"));
        }
        List<Object> tls = List.of("--tls", folder.resolve("credentials"));
        List<Object> loopback = List.of("--bind", "127.0.0.1", "--port", 0);
        holds(
                (renderfarm, observed) -> {
                    Running registry = renderfarm.start("registry", tls, loopback);
                    List<Object> farm = List.of("--registry", registry.address(), tls);
                    Running worker = renderfarm.start("worker", farm, loopback, "--name", "io", "--slots", 1);
                    Running dashboard = renderfarm.start("dashboard", farm, loopback);
                    worker.awaitReady();
                    observed.result("farm", renderfarm.run("submit", "photos", "-o", "out", farm, "--json"));
                    URI site = URI.create(dashboard
                            .awaitOutput(Pattern.compile("http://\\S+/"))
                            .group());
                    // The job's last report and the worker's next heartbeat have then reached the registry.
                    await().atMost(Processes.PATIENCE)
                            .until(() -> get(site, "metrics")
                                            .body()
                                            .lines()
                                            .filter(
                                                    line -> line.matches(
                                                            "renderfarm_jobs 0.0|renderfarm_busy_slots.* 0.0"
                                                                    + "|renderfarm_tasks_total.*(\"complete\".* 2.0|\"errored\".* 1.0)"))
                                            .count()
                                    == 4);
                    observed.result("status", renderfarm.run("status", farm, "--json", "--check"));
                    observed.metrics(get(site, "metrics").body());
                    for (String route : List.of("", "metrics")) {
                        HttpResponse<String> reply = get(site, route);
                        String type = reply.headers().firstValue("Content-Type").orElseThrow();
                        observed.statements.add("/" + route + " " + reply.statusCode() + " " + type.split(";", -1)[0]);
                    }
                },
                "farm.complete = 2",
                "status.workers[].completed = 2",
                "status.jobs[].groups[].errored = 1",
                "# TYPE renderfarm_workers gauge",
                "renderfarm_stage_seconds_total{stage=\"decode\",worker=\"io\"}",
                "/ 200 text/html");
    }

    private static HttpResponse<String> get(URI site, String route) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(site.resolve(route)).build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    }
}
