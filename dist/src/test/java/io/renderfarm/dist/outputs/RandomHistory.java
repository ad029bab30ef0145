package io.renderfarm.dist.outputs;

import static io.renderfarm.dist.rig.Submitted.files;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/**
 * Plays a seeded history of two jobs and their user in one OUT, and checks after every step that nothing is lost. Every
 * picture has other pixels and the same size in bytes, so the bytes of a file show whose it is.
 */
final class RandomHistory {
    private static final List<String> NAMES = List.of("a.bmp", "b.bmp", "c.bmp", "sub/a.bmp", "sub/d.bmp");
    private static final List<String> SIZES = List.of("8", "6");
    private static final int MOST_STEPS_TO_A_KILL = 14;

    /** OUT's store. */
    interface Store {
        /** OUT as a job names it. */
        String out();

        /** The folder on this disk that shows what is in OUT. */
        Path folder();

        /** Is called in mid-run. Whatever the run does to OUT from now on is to have no effect. */
        void kill() throws IOException;

        /** Is called once a run that was killed has returned. */
        void afterKill() throws IOException;
    }

    private final Random random;
    private final Path root;
    private final Store store;
    private final SteppedProcess process;
    private final List<String> story = new ArrayList<>();

    /** The bytes that the user has put into OUT. */
    private final Set<String> usersBytes = new HashSet<>();

    /** By the job's INPUT, the bytes that its runs have put there. */
    private final Map<String, Set<String>> jobsBytes = Map.of("in", new HashSet<>(), "other", new HashSet<>());

    private final Set<String> damaged = new HashSet<>();
    private String size = SIZES.get(0);

    RandomHistory(long seed, Path root, Store store, SteppedProcess process) {
        this.random = new Random(seed);
        this.root = root;
        this.store = store;
        this.process = process;
        story.add("seed " + seed);
    }

    void play(int moves) throws IOException {
        try {
            for (String name :
                    List.of("in/0.bmp", "in/a.bmp", "in/b.bmp", "in/sub/a.bmp", "other/0.bmp", "other/c.bmp")) {
                draw(root.resolve(name));
            }
            for (int move = 0; move < moves; move++) {
                if (random.nextInt(5) < 3) {
                    userActs();
                } else {
                    jobRuns();
                }
            }
            endWithACleanRun();
        } catch (AssertionError e) {
            throw new AssertionError(e.getMessage() + "\nafter:\n" + String.join("\n", story), e);
        }
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void draw(Path file) throws IOException {
        BufferedImage image = new BufferedImage(12, 8, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, 12, 8, random.ints(12 * 8).toArray(), 0, 12);
        Files.createDirectories(file.getParent());
        Files.deleteIfExists(file);
        ImageIO.write(image, "bmp", file.toFile());
    }

    private boolean isHidden() {
        return Files.exists(root.resolve("hidden"));
    }

    private void userActs() throws IOException {
        String name = oneOf(isHidden() ? NAMES.subList(0, 3) : NAMES);
        Path source = root.resolve("in/" + name);
        String action = oneOf(List.of(
                "draws", "draws", "renames", "damages", "deletes", "mounts", "touches", "edits", "changes the other"));
        story.add("the user " + action + " " + name);
        switch (action) {
            case "draws" -> {
                draw(source);
                damaged.remove(name);
            }
            case "renames" -> rename(name, oneOf(NAMES.subList(0, 3)));
            case "damages" -> {
                if (Files.exists(source)) {
                    Files.writeString(source, "damaged");
                    damaged.add(name);
                }
            }
            case "deletes" -> {
                Files.deleteIfExists(source);
                damaged.remove(name);
            }
            case "mounts" -> hideOrShow();
            case "touches" -> touchAll();
            case "edits" -> writeInOut(oneOf(SIZES) + "/" + name);
            default -> {
                Path other = root.resolve("other/" + oneOf(NAMES.subList(0, 3)));
                if (random.nextBoolean() || !Files.deleteIfExists(other)) {
                    draw(other);
                }
            }
        }
        if (!isHidden()
                && files(Files.createDirectories(root.resolve("in/sub"))).isEmpty()) {
            Files.delete(root.resolve("in/sub"));
        }
    }

    private void rename(String name, String to) throws IOException {
        if (Files.exists(root.resolve("in/" + name)) && !damaged.contains(name)) {
            Files.move(root.resolve("in/" + name), root.resolve("in/" + to), StandardCopyOption.REPLACE_EXISTING);
            damaged.remove(to);
        }
    }

    /** The folder's disk is unmounted, or is back. */
    private void hideOrShow() throws IOException {
        Path sub = root.resolve("in/sub");
        if (isHidden()) {
            Trees.delete(sub);
            Files.move(root.resolve("hidden"), sub);
        } else if (Files.exists(sub)) {
            Files.move(sub, root.resolve("hidden"));
            Files.createDirectory(sub);
            if (random.nextBoolean()) {
                Files.createFile(sub.resolve(".gitkeep"));
            }
        }
    }

    private void touchAll() throws IOException {
        for (Path folder : List.of(root.resolve("in"), Files.createDirectories(store.folder()))) {
            for (String name : files(folder).keySet()) {
                Files.setLastModifiedTime(folder.resolve(name), FileTime.fromMillis(1000L * random.nextInt(1 << 30)));
            }
        }
    }

    /** Over an output, the new bytes have its size. */
    private void writeInOut(String name) throws IOException {
        Path file = store.folder().resolve(name);
        byte[] bytes = new byte[Files.exists(file) ? (int) Files.size(file) : 99];
        random.nextBytes(bytes);
        usersBytes.remove(pictures().get(name));
        Files.createDirectories(file.getParent());
        Files.deleteIfExists(file);
        Files.write(file, bytes);
        usersBytes.add(Base64.getEncoder().encodeToString(bytes));
    }

    private void jobRuns() throws IOException {
        Path failures = store.folder().resolve(".renderfarm/failures.csv");
        size = random.nextInt(3) == 0 ? oneOf(SIZES) : size;
        List<String> arguments = new ArrayList<>(List.of("--size", size));
        String job = random.nextInt(5) == 0 ? "other" : "in";
        int kind = random.nextInt(4);
        if (job.equals("in") && kind == 0 && Files.exists(failures)) {
            Files.copy(failures, root.resolve("again.csv"), StandardCopyOption.REPLACE_EXISTING);
            arguments.addAll(List.of("--list", root.resolve("again.csv").toString()));
        } else {
            arguments.add(root.resolve(job).toString());
        }
        if (kind == 1) {
            arguments.addAll(List.of("--shard", random.nextInt(2) + "/2"));
        } else if (random.nextInt(3) > 0) {
            arguments.add("--prune");
        }
        if (job.equals("in") && random.nextInt(3) > 0 && (kind != 0 || Files.exists(manifest()))) {
            arguments.add("--manifest");
        }
        run(job, arguments, random.nextInt(3) == 0 ? random.nextInt(MOST_STEPS_TO_A_KILL) : -1);
    }

    private Path manifest() {
        return store.folder().resolve("manifest.json");
    }

    private Map<String, String> pictures() throws IOException {
        Map<String, String> pictures = files(Files.createDirectories(store.folder()));
        pictures.keySet().removeIf(name -> !name.endsWith(".bmp"));
        return pictures;
    }

    private String run(String job, List<String> arguments, int killAt) throws IOException {
        story.add(
                String.join(" ", arguments).replace(root + "/", "") + (killAt < 0 ? "" : ", killed at step " + killAt));
        Map<String, String> sources = files(root.resolve(job));
        Map<String, String> before = pictures();
        Set<String> listed =
                Files.exists(manifest()) ? Trees.listedIn(manifest()).keySet() : Set.of();
        Set<String> notThisJobs = new HashSet<>(before.values());
        notThisJobs.removeAll(jobsBytes.get(job));
        notThisJobs.addAll(usersBytes);
        AtomicInteger steps = new AtomicInteger();

        String said = process.submit(
                Stream.concat(Stream.of("-o", store.out()), arguments.stream()).toList(), () -> {
                    onceSettled(() -> checkNothingIsLost(notThisJobs));
                    if (steps.getAndIncrement() == killAt) {
                        onceSettled(store::kill);
                    }
                });
        boolean killed = killAt >= 0 && steps.get() > killAt;
        if (killed) {
            store.afterKill();
        } else {
            assertThat(said)
                    .as("a run that was not killed")
                    .containsPattern("^[01] .*Done in")
                    .doesNotContain("renderfarm:");
        }

        checkNothingIsLost(notThisJobs);
        assertThat(files(root.resolve(job))).as("the sources").isEqualTo(sources);
        Map<String, String> after = pictures();
        after.values().stream().filter(bytes -> !notThisJobs.contains(bytes)).forEach(jobsBytes.get(job)::add);
        if (job.equals("in")) {
            checkOutputsInDoubtStay(before, after, listed);
        }
        if (!killed && arguments.contains("--manifest")) {
            Trees.listedIn(manifest())
                    .keySet()
                    .forEach(name -> assertThat(jobsBytes.get("in").contains(after.get(name)))
                            .as("whether %s, which the manifest names, is the job's", name)
                            .isTrue());
        }
        return said;
    }

    /** A rename that had reached the system before the process froze still ends, and may take a draft from under a walk. */
    private static void onceSettled(SteppedProcess.Step walk) throws IOException {
        for (int tries = 1; ; tries++) {
            try {
                walk.run();
                return;
            } catch (NoSuchFileException | UncheckedIOException e) {
                if (tries == 10) {
                    throw e;
                }
            }
        }
    }

    /** OUT is read before the backups, as a file goes from there to them. */
    private void checkNothingIsLost(Set<String> bytes) throws IOException {
        Set<String> lost = new HashSet<>(bytes);
        lost.removeAll(Set.copyOf(pictures().values()));
        Path backups = store.folder().resolve(".renderfarm/replaced");
        if (Files.exists(backups)) {
            lost.removeAll(Set.copyOf(files(backups).values()));
        }
        assertThat(lost.size())
                .as("files of the user or of the other job that are gone")
                .isZero();
        if (Files.exists(manifest())) {
            Trees.listedIn(manifest())
                    .keySet()
                    .forEach(name -> assertThat(store.folder().resolve(name))
                            .as("named by the manifest")
                            .exists());
        }
    }

    private void checkOutputsInDoubtStay(Map<String, String> before, Map<String, String> after, Set<String> listed)
            throws IOException {
        for (String name : before.keySet()) {
            String source = name.substring(name.indexOf('/') + 1);
            if (damaged.contains(source) || (isHidden() && source.startsWith("sub/"))) {
                assertThat(before.get(name).equals(after.get(name)))
                        .as("whether %s stays, whose source is damaged or hidden", name)
                        .isTrue();
                if (listed.contains(name) && jobsBytes.get("in").contains(before.get(name))) {
                    assertThat(Trees.listedIn(manifest())).as("the manifest").containsKey(name);
                }
            }
        }
    }

    private void endWithACleanRun() throws IOException {
        if (isHidden()) {
            hideOrShow();
        }
        for (String name : List.copyOf(damaged)) {
            draw(root.resolve("in/" + name));
            damaged.remove(name);
        }
        List<String> clean = List.of("--size", size, root.resolve("in").toString(), "--prune", "--manifest");
        assertThat(run("in", clean, -1)).startsWith("0 ");
        process.submit(
                Stream.concat(Stream.of("-o", root.resolve("fresh").toString()), clean.stream())
                        .toList(),
                () -> {});

        Map<String, String> own = pictures();
        own.values()
                .removeIf(bytes ->
                        usersBytes.contains(bytes) || jobsBytes.get("other").contains(bytes));
        own.put("manifest.json", files(store.folder()).get("manifest.json"));
        assertThat(own.keySet())
                .as("the job's files beside a fresh run's")
                .isEqualTo(files(root.resolve("fresh")).keySet());
        assertThat(own).isEqualTo(files(root.resolve("fresh")));
        assertThat(store.folder().resolve(".renderfarm").toFile().list())
                .noneMatch(name -> name.startsWith("failures"));
        assertThat(run("in", clean, -1)).contains(" 0 complete");
    }
}
