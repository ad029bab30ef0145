package io.renderfarm.bench.pictures;

import io.renderfarm.bench.Folders;
import io.renderfarm.bench.Releases;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;

/**
 * Runs the picture rows of the benchmark, and exits 1 if an output is missing, too large or not good enough.
 * Arguments: LAUNCHER WORK INPUTS ROUNDS ROW... If the property {@code renderfarm.otherJdk} names a folder, renderfarm
 * races against itself under other settings of the JIT, and not against its peers.
 */
public final class PictureBench {
    private static final List<Integer> ONE = List.of(400);
    private static final List<Integer> THREE = List.of(1600, 800, 320);
    private static final int SCENE_FRAMES = 240;
    private static final int FILM_FRAMES = 48;

    private final Path launcher;
    private final Path firstRelease;
    private final Path lastRelease;
    private final Path work;
    private final Path inputs;
    private final Race race;
    private final String otherJdk = System.getProperty("renderfarm.otherJdk", "");
    private boolean failed;

    private PictureBench(Path launcher, Path work, Path inputs, int rounds) {
        this.launcher = launcher;
        this.work = work;
        this.inputs = inputs;
        firstRelease = Releases.launcher(work, Releases.FIRST);
        lastRelease = Releases.launcher(work, Releases.LAST);
        race = new Race(work, work.resolve("out"), rounds);
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        PictureBench bench = new PictureBench(
                Path.of(arguments[0]), Path.of(arguments[1]), Path.of(arguments[2]), Integer.parseInt(arguments[3]));
        // A launcher makes its class-data archive on first use.
        for (Path launcher : List.of(bench.launcher, bench.firstRelease, bench.lastRelease)) {
            Program.of("renderfarm", launcher, "submit", "--help").run(bench.work);
        }
        if (!bench.otherJdk.isEmpty()) {
            bench.onOtherJdk(Program.of("renderfarm", bench.launcher, "submit", "--help"))
                    .run(bench.work);
        }
        for (String row : List.of(arguments).subList(4, arguments.length)) {
            bench.run(row);
        }
        System.exit(bench.failed ? 1 : 0);
    }

    private void run(String row) throws IOException, InterruptedException {
        Workload job = switch (row) {
            case "three" -> workload("photos", THREE, "jpg");
            case "batch", "dozen", "progressive", "camera" -> workload(row, ONE, "jpg");
            case "png-jpeg" -> workload("png", List.of(800), "jpg");
            case "png-png" -> workload("png", List.of(800), "png");
            case "site" -> workload("originals", THREE, "jpg", "webp");
            case "watermark" -> workload("photos", List.of(1600), "jpg");
            default -> workload("photos", ONE, "jpg");
        };
        Program ours = job.renderfarm(launcher);
        switch (row) {
            case "one" -> race(row, job, ours, job.sharp(), job.bun(), job.vipsthumbnail());
            case "three" -> race(row, job, ours, job.sharpDecodingOnce(), job.bun(), lastRelease(job));
            case "progressive" -> race(row, job, ours, job.sharp(), job.bun(), lastRelease(job));
            case "batch" -> race(row, job, ours, job.bun());
            case "dozen", "camera", "png-jpeg", "png-png" -> race(row, job, ours, job.sharp(), job.bun());
            case "site" -> race(row, job, ours, job.sharpDecodingOnce(), lastRelease(job));
            case "novips" ->
                race(row, job, ours.with("RENDERFARM_LIBVIPS=none", ours.name()), job.sharp(), job.thumbnailator());
            case "watermark" -> {
                Path mark = watermark();
                String overlay = "overlay=\"" + mark + "\",southeast";
                Object[] filters = {"-f", "sharpen", "-f", overlay};
                race(row, job, job.renderfarm(launcher, filters), job.sharp(mark), lastRelease(job, filters));
            }
            case "scene" ->
                race(
                        row + ": 240 frames to MP4",
                        SCENE_FRAMES + 1,
                        scene("renderfarm", launcher),
                        scene(Releases.FIRST, firstRelease));
            case "blender" -> blender();
            case "quality" -> {
                Quality quality = new Quality(launcher, firstRelease, work, inputs.resolve("originals"));
                failed |= !quality.holdsFor(ONE);
                failed |= !quality.holdsFor(THREE);
                Artefacts artefacts = new Artefacts(launcher, work);
                failed |= !artefacts.edgesHold();
                failed |= !artefacts.bandsHold();
            }
            default -> throw new IllegalArgumentException("there is no row " + row);
        }
    }

    /** A process for each frame takes so long, and is so far behind, that it runs once. */
    private void blender() throws IOException, InterruptedException {
        Path film = inputs.resolve("film/film.blend");
        Program ours = Program.of("renderfarm", launcher, "submit", film, "-o", race.out(), "-q");
        List<Object> blender = List.of(
                "blender",
                "-b",
                "--factory-startup",
                "-noaudio",
                film,
                "-o",
                race.out().resolve("film-"));
        String title = "blender: " + FILM_FRAMES + " light frames";
        race.run(title, FILM_FRAMES, List.of(ours, Program.of("blender -a", blender, "-a")));
        String each = "for frame in $(seq " + FILM_FRAMES + "); do \"$@\" -f $frame || exit; done";
        new Race(work, race.out(), 1)
                .run(
                        title,
                        FILM_FRAMES,
                        List.of(ours, Program.of("a process a frame", "sh", "-c", each, "sh", blender)));
    }

    private Workload workload(String input, List<Integer> sizes, String... formats) {
        return new Workload(work, inputs.resolve(input), sizes, List.of(formats));
    }

    private void race(String row, Workload job, Program ours, Program... peers)
            throws IOException, InterruptedException {
        int photos = Folders.visibleFiles(job.photos()).size();
        race(
                row + ": " + photos + " files to " + job.sizes() + " as " + job.formats(),
                photos * job.sizes().size() * job.formats().size(),
                ours,
                peers);
    }

    private void race(String title, int files, Program ours, Program... peers)
            throws IOException, InterruptedException {
        List<Program> all = new ArrayList<>(List.of(ours));
        if (otherJdk.isEmpty()) {
            all.addAll(List.of(peers));
        } else {
            for (String flag : List.of("-XX:UseAVX=2", "-XX:-UseSuperWord")) {
                all.add(ours.with("RENDERFARM_JAVA_OPTS=" + flag, flag));
            }
            all.add(onOtherJdk(ours));
        }
        race.run(title, files, all);
    }

    private Program onOtherJdk(Program ours) {
        return ours.with("JAVA_HOME=" + otherJdk, "the other JDK");
    }

    private Program lastRelease(Workload job, Object... more) {
        return new Program(Releases.LAST, job.renderfarm(lastRelease, more).command());
    }

    private Program scene(String name, Path program) {
        Path out = race.out();
        return Program.of(
                name,
                program,
                "submit",
                "--scene",
                inputs.resolve("scene/zoom.yaml"),
                "-o",
                out,
                "--mp4",
                out.resolve("zoom.mp4"),
                "-q");
    }

    private Path watermark() throws IOException {
        BufferedImage mark = new BufferedImage(320, 100, BufferedImage.TYPE_INT_ARGB);
        Graphics2D canvas = mark.createGraphics();
        canvas.setColor(new Color(0x99ffffff, true));
        canvas.fillRoundRect(0, 0, 300, 80, 40, 40);
        Path file = work.resolve("watermark.png");
        ImageIO.write(mark, "png", file.toFile());
        return file;
    }
}
