package io.renderfarm.dist.release;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static io.renderfarm.dist.rig.Submitted.counts;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.PictureSite;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Submitted;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What users stored with a release still opens, and means the same. */
@ParameterizedClass
@MethodSource("io.renderfarm.dist.release.Release#all")
class ReleaseFilesIT {
    /**
     * How far a picture may be from the release's, as the mean difference of a channel. Another resampler or encoder
     * stays under it; a filter or layer that is left out or misplaced does not.
     */
    private static final double TOLERANCE = 4;

    @Parameter
    Release build;

    @TempDir
    Path folder;

    private Release.Command release;
    private Release.Command today;
    private Path examples;

    @BeforeEach
    void start() throws IOException {
        examples = build.checkout().resolve("examples");
        release = build.commandIn(folder);
        today = Release.todayIn(folder);
        Path photos = Files.createDirectories(folder.resolve("photos/trip 100%"));
        Path samples = build.distribution().resolve("lib/samples");
        Files.copy(samples.resolve("balloons.jpg"), photos.resolve("Göreme.JPG"));
        Files.copy(samples.resolve("planet.png"), folder.resolve("photos/planet.png"));
        Files.copy(examples.resolve("catalogue/logo.png"), folder.resolve("logo.png"));
    }

    @AfterEach
    void stop() {
        if (today != null) {
            release.close();
            today.close();
        }
    }

    /** The release runs the job into OUT. Today's build must then find nothing to do, and touch no output. */
    private void isSkippedToday(String out, Object... job) throws IOException {
        List<Object> command = List.of("submit", List.of(job), "-o", out, "--json");
        String total = Batch.json(succeeded(release.run(command))).get("complete") + "";
        Map<String, String> written = Batch.outputs(folder.resolve(out));

        assertThat(counts(today.run(command))).as("%s", command).isEqualTo("exit 0, " + total + " skipped");
        assertThat(Batch.outputs(folder.resolve(out))).isNotEmpty().isEqualTo(written);
    }

    /** Also, into an empty folder, today's build writes the same names and nearly the same pictures. */
    private void meansTheSameToday(Object... job) throws IOException {
        isSkippedToday("out", job);
        succeeded(today.run("submit", List.of(job), "-o", "again"));
        assertAlike("again", "out");
    }

    private void assertAlike(String actual, String expected) throws IOException {
        var names = Batch.outputs(folder.resolve(expected)).keySet();
        assertThat(Batch.outputs(folder.resolve(actual)).keySet()).isEqualTo(names);
        assertThat(names)
                .allSatisfy(name -> assertThat(difference(read(actual, name), read(expected, name)))
                        .as(name)
                        .isLessThan(TOLERANCE));
    }

    private BufferedImage read(String out, String name) throws IOException {
        return ImageIO.read(folder.resolve(out).resolve(name).toFile());
    }

    private static double difference(BufferedImage a, BufferedImage b) {
        assertThat(a.getWidth() + "x" + a.getHeight()).isEqualTo(b.getWidth() + "x" + b.getHeight());
        long sum = 0;
        for (int y = 0; y < a.getHeight(); y++) {
            for (int x = 0; x < a.getWidth(); x++) {
                for (int channel = 0; channel < 3; channel++) {
                    sum += Math.abs(overGray(a, x, y, channel) - overGray(b, x, y, channel));
                }
            }
        }
        return sum / (3.0 * a.getWidth() * a.getHeight());
    }

    /** A gray picture's samples are taken as stored, since {@code getRGB} would treat them as linear light. */
    private static int overGray(BufferedImage image, int x, int y, int channel) {
        int argb = image.getRGB(x, y);
        boolean gray = image.getColorModel().getNumColorComponents() == 1;
        int value = gray ? image.getRaster().getSample(x, y, 0) : (argb >> (8 * channel)) & 255;
        return (value * (argb >>> 24) + 128 * (255 - (argb >>> 24))) / 255;
    }

    @Test
    void urlsThatTheReleaseFetchedAreSkippedWhateverSecretsTheyHold() throws IOException {
        try (PictureSite site = new PictureSite(folder, request -> 200)) {
            List<String> urls = List.of(
                    site.base + "/a/größe [1] 5%.jpg#top",
                    site.base + "/b.jpg?id=5&X-Amz-Signature=0f",
                    site.base.replace("://", "://ann:pä%20ss@") + "/c.jpg");
            Files.write(folder.resolve("urls.txt"), urls);
            meansTheSameToday("--list", "urls.txt", "--name", "{input}/{name}-{hash}.{ext}");
        }
    }

    @Test
    void anOutThatFlagsWroteIsSkippedUntilASourceChanges() throws IOException {
        isSkippedToday("plain", "photos");
        isSkippedToday("shard", "photos", "--size", 48, "--shard", "0/1", "--engine", "java");
        List<Object> job = List.of(
                List.of("photos", "--size", 64, "--size", "40x20", "-f", "rotate=5", "--format", "jpeg"),
                List.of("--quality", 61, "--background", "navy", "--keep-metadata"),
                List.of("--name", "{input}/{size}/{dir}/{file}-{group}-{hash}"));
        meansTheSameToday(job);

        Submitted.picture(folder.resolve("photos/planet.png"));
        assertThat(counts(today.run("submit", job, "-o", "out", "--json"))).isEqualTo("exit 0, 1 complete, 1 skipped");
    }

    @Test
    void shardsSplitTheSourcesAsTheyDid() throws IOException {
        Batch.photos(folder.resolve("many"), 24);
        isSkippedToday("out", "many", "--size", 16, "--shard", "1/3");
    }

    @Test
    void aJobFileWithEveryKeyFormatAndFilter() throws IOException {
        String filters = Pattern.compile("Example: -f '?(([a-z-]+)[^'\n]*)")
                .matcher(succeeded(release.run("filters")))
                .results()
                .map(example -> "      %s: {size: 96, format: png, filters: ['%s']}\n"
                        .formatted(example.group(2), example.group(1)))
                .collect(Collectors.joining());
        assertThat(filters).contains("overlay=logo.png", "text={name}");
        Files.writeString(folder.resolve("job.yaml"), """
                version: 1
                output: overridden
                renditions:
                  same: {}
                  jpg: {size: 80, format: jpg, quality: 90, background: "#f80", keep-metadata: true, filters: [rounded=30%]}
                  gif: {size: 60x30, format: gif}
                  tif: {format: tif, filters: [{resize: [50x50, cover]}], name: "t/{name}.{ext}"}
                  bmp: {format: bmp, filters: [{resize: [500x40, {enlarge: no}]}]}
                groups:
                  - sources: [photos]
                  - id: 5
                    sources: ["photos/**/*.{jpg,tif}"]
                    renditions:
                """ + filters);
        meansTheSameToday("--job", "job.yaml");
    }

    @Test
    void theCatalogue() throws IOException {
        Files.writeString(folder.resolve("list.txt"), examples.resolve("photos/dunes.jpg") + "\n");
        meansTheSameToday("--job", examples.resolve("catalogue/catalogue.yaml"), "--list", "list.txt");
    }

    @Test
    void theAnimation() throws IOException {
        meansTheSameToday("--scene", examples.resolve("animation/flight.yaml"), "--frames", "1-240x110");
    }

    @Test
    void theCards() throws IOException {
        Path cards = examples.resolve("cards");
        meansTheSameToday(
                List.of("--scene", cards.resolve("card.yaml"), "--data", cards.resolve("trips.csv")),
                List.of("--size", 600, "--name", "{row}-{title}.jpg"));
    }

    @Test
    void aFailureListPutsItsOutputsWhereTheReleaseWould() throws IOException {
        Path source = folder.resolve("photos/trip 100%/=a, \"b\".png");
        Files.writeString(source, "not a picture yet");
        assertThat(counts(release.run("submit", "photos", "-o", "out", "--size", 48, "--json")))
                .isEqualTo("exit 1, 2 complete, 1 errored");
        Files.write(source, Files.readAllBytes(folder.resolve("photos/planet.png")));

        Processes.Result retried =
                today.run("submit", "--list", "out/.renderfarm/failures.csv", "-o", "out", "--size", 48, "--json");

        assertThat(counts(retried)).isEqualTo("exit 0, 1 complete");
        succeeded(release.run("submit", "photos", "-o", "whole", "--size", 48));
        assertAlike("out", "whole");
    }
}
