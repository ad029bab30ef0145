package io.renderfarm.dist.rig;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.Checksums;
import java.awt.Color;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Small photos to render, and ways to read what a run left behind. */
public final class Batch {
    private Batch() {}

    /** Writes JPEG pictures, each unlike the others, over three subfolders. */
    public static Path photos(Path folder, int count) throws IOException {
        for (int i = 0; i < count; i++) {
            Random random = new Random(i);
            BufferedImage image = new BufferedImage(160, 100 + i % 20, BufferedImage.TYPE_INT_RGB);
            Graphics2D pen = image.createGraphics();
            pen.setPaint(new GradientPaint(0, 0, new Color(random.nextInt()), 160, 90, new Color(random.nextInt())));
            pen.fillRect(0, 0, 160, 120);
            pen.setColor(new Color(random.nextInt()));
            pen.fillOval(random.nextInt(100), random.nextInt(60), 50, 30);
            Path file = Files.createDirectories(folder.resolve("set " + i % 3)).resolve(i + ".jpg");
            ImageIO.write(image, "jpg", file.toFile());
        }
        return folder;
    }

    /** The hash of each output by its path under OUT, the journal aside. */
    public static Map<String, String> outputs(Path out) throws IOException {
        Map<String, String> hashes = new TreeMap<>();
        try (Stream<Path> files = Files.walk(out)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (!out.relativize(file).startsWith(".renderfarm")) {
                    hashes.put(out.relativize(file).toString(), Checksums.hash(Files.readAllBytes(file)));
                }
            }
        }
        return hashes;
    }

    @SuppressWarnings("unchecked")
    public static Map<String, Object> json(String text) {
        return (Map<String, Object>) new Load(LoadSettings.builder().build()).loadFromString(text);
    }

    /** One field of each worker in the output of {@code status --json}, by name. */
    public static Map<String, Object> workers(String status, String field) {
        Map<String, Object> values = new TreeMap<>();
        for (Object entry : (List<?>) json(status).get("workers")) {
            Map<?, ?> worker = (Map<?, ?>) entry;
            values.put((String) worker.get("name"), worker.get(field));
        }
        return values;
    }

    /** The standard output of a process that must have succeeded. */
    public static String succeeded(Processes.Result result) {
        assertThat(result.exit()).as("%s", result).isZero();
        return result.out();
    }
}
