package io.renderfarm.dist.tracker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageError;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.client.tracker.TrackerBuilder;
import io.renderfarm.dist.rig.Farms;
import io.renderfarm.dist.rig.TrickFilter;
import java.awt.Canvas;
import java.awt.Image;
import java.awt.MediaTracker;
import java.awt.Toolkit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Drives the JDK's MediaTracker and FarmTracker with the same random operations, and compares their answers at rest. */
@Timeout(300)
class MediaTrackerDifferentialTest {
    private static final int SEEDS = 40;
    private static final int STEPS = 25;
    private static final int[] IDS = {-2, 0, 1, 7};

    @TempDir
    Path folder;

    /**
     * The JDK's side keeps a toolkit image of its own for each entry: entries that share one see each other's loading,
     * which is a documented difference.
     */
    private record Entry(Path file, int id, int size, Image image) {}

    @ParameterizedTest
    @EnumSource
    void answersAsMediaTrackerDoes(Farms.Kind kind) throws Exception {
        List<Path> files = List.of(
                Files.write(folder.resolve("a.png"), TrickFilter.picture(9, 5)),
                Files.write(folder.resolve("b.png"), TrickFilter.picture(4, 7)),
                Files.write(folder.resolve("c.png"), TrickFilter.picture(6, 6)),
                Files.writeString(folder.resolve("text.jpg"), "this is not a picture"),
                folder.resolve("missing.png"));
        try (Farms farms = new Farms()) {
            TrackerBuilder builder = farms.builder(kind, 2);
            for (int seed = 0; seed < SEEDS; seed++) {
                try (FarmTracker ours = builder.open()) {
                    new Round(new Random(seed * 7919L), files, ours).play();
                } catch (AssertionError e) {
                    throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
                }
            }
        }
    }

    private static final class Round {
        private final MediaTracker jdk = new MediaTracker(new Canvas());
        private final List<Entry> entries = new ArrayList<>();
        private final Random random;
        private final List<Path> files;
        private final FarmTracker ours;

        Round(Random random, List<Path> files, FarmTracker ours) {
            this.random = random;
            this.files = files;
            this.ours = ours;
        }

        void play() throws InterruptedException {
            for (int step = 0; step < STEPS; step++) {
                act(
                        files.get(random.nextInt(files.size())),
                        IDS[random.nextInt(IDS.length)],
                        random.nextBoolean() ? -1 : 3);
                await().pollDelay(Duration.ZERO)
                        .pollInterval(Duration.ofMillis(2))
                        .atMost(Duration.ofMinutes(1))
                        .pollInSameThread()
                        .until(() -> ((jdk.statusAll(false) | ours.statusAll(false)) & MediaTracker.LOADING) == 0);
                compare();
            }
        }

        private void act(Path file, int id, int size) throws InterruptedException {
            Source source = Source.of(file);
            switch (random.nextInt(16)) {
                case 0 -> {
                    ours.removeImage(source);
                    remove(entry -> entry.file.equals(file), jdk::removeImage);
                }
                case 1 -> {
                    ours.removeImage(source, id);
                    remove(entry -> entry.file.equals(file), image -> jdk.removeImage(image, id));
                }
                case 2 -> {
                    ours.removeImage(source, id, size, size);
                    remove(entry -> entry.file.equals(file), image -> jdk.removeImage(image, id, size, size));
                }
                case 3 -> assertThat(ours.waitForID(id, 0)).isEqualTo(jdk.waitForID(id, 0));
                case 4 -> assertThat(ours.waitForAll(60_000)).isEqualTo(jdk.waitForAll(60_000));
                case 5 -> {
                    ours.waitForID(id);
                    jdk.waitForID(id);
                }
                case 6 -> {
                    ours.checkID(id, true);
                    jdk.checkID(id, true);
                }
                case 7 -> {
                    ours.statusID(id, true);
                    jdk.statusID(id, true);
                }
                case 8 -> {
                    ours.checkAll(true);
                    jdk.statusAll(true);
                }
                default ->
                    add(new Entry(file, id, size, Toolkit.getDefaultToolkit().createImage(file.toString())));
            }
        }

        private void add(Entry entry) {
            entries.add(entry);
            if (entry.size < 0) {
                ours.addImage(Source.of(entry.file), entry.id);
                jdk.addImage(entry.image, entry.id);
            } else {
                ours.addImage(Source.of(entry.file), entry.id, entry.size, entry.size);
                jdk.addImage(entry.image, entry.id, entry.size, entry.size);
            }
        }

        private void remove(Predicate<Entry> ofFile, Consumer<Image> removal) {
            entries.stream().filter(ofFile).map(Entry::image).forEach(removal);
        }

        private void compare() {
            assertThat(List.of(ours.statusAll(false), ours.checkAll(), ours.isErrorAny(), files(ours.getErrorsAny())))
                    .isEqualTo(
                            List.of(jdk.statusAll(false), jdk.checkAll(), jdk.isErrorAny(), files(jdk.getErrorsAny())));
            for (int id : IDS) {
                assertThat(List.of(
                                id,
                                ours.statusID(id, false),
                                ours.checkID(id),
                                ours.isErrorID(id),
                                files(ours.getErrorsID(id))))
                        .isEqualTo(List.of(
                                id,
                                jdk.statusID(id, false),
                                jdk.checkID(id),
                                jdk.isErrorID(id),
                                files(jdk.getErrorsID(id))));
            }
        }

        private static List<Path> files(List<ImageError> errors) {
            return errors.stream()
                    .map(error -> error.source().path().orElseThrow())
                    .toList();
        }

        private List<Path> files(Object[] images) {
            return Stream.of(images == null ? new Object[0] : images)
                    .map(image -> entries.stream()
                            .filter(entry -> entry.image == image)
                            .findAny()
                            .orElseThrow()
                            .file)
                    .toList();
        }
    }
}
