package io.renderfarm.client.job.scene;

import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Scene;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The pictures and fonts that a job's frames read, each with the first place that names it. */
final class SceneAssets {
    /** Below the frames' group, so that assets go first. */
    private static final int GROUP = -1;

    private static final int MOST_LISTED = 5;
    private static final Set<String> FONT_SIGNATURES = Set.of("\0\1\0\0", "OTTO", "true");

    private final Map<Path, String> pictures = new LinkedHashMap<>();
    private final Map<Path, String> fonts = new LinkedHashMap<>();

    /** Notes a row's files, and gives them all. */
    List<Path> add(Scene scene, DataRow row) throws IOException {
        try {
            scene.pictures(row.values()).forEach(file -> pictures.putIfAbsent(file, row.place()));
            List<Path> files = scene.files(row.values());
            files.stream()
                    .filter(file -> !pictures.containsKey(file))
                    .forEach(file -> fonts.putIfAbsent(file, row.place()));
            return files;
        } catch (InvalidPathException e) {
            throw new IOException(row.place() + ": '" + e.getInput() + "' is not a file's name", e);
        }
    }

    List<Path> files() {
        return Stream.concat(pictures.keySet().stream(), fonts.keySet().stream())
                .toList();
    }

    void requirePresent() throws IOException {
        List<String> faults = new ArrayList<>();
        for (Path file : files()) {
            String place = pictures.getOrDefault(file, fonts.get(file));
            if (!Files.isRegularFile(file)) {
                faults.add(place + ": "
                        + (Files.isDirectory(file) || file.toString().isEmpty()
                                ? "a file's name is empty, or is that of a folder: "
                                : "there is no file ")
                        + file);
            } else if (fonts.containsKey(file) && !isFont(file)) {
                faults.add(place + ": " + file + " is not a TrueType or OpenType font");
            }
        }
        refuse(faults);
    }

    /** Has the workers decode every picture, with no output, and waits for that group. */
    void load(FarmTracker tracker) throws IOException, InterruptedException {
        List<Source> sources = pictures.keySet().stream().map(Source::of).toList();
        sources.forEach(source -> tracker.addImage(source, GROUP, List.of()));
        tracker.waitForID(GROUP);
        List<String> faults = tracker.getErrorsID(GROUP).stream()
                .map(error -> error.source()
                                .path()
                                .map(file -> pictures.get(file) + ": " + file)
                                .orElse("") + ": " + error.reason())
                .toList();

        if (tracker.stopCause().isPresent()) {
            throw tracker.stopCause().get();
        }
        refuse(faults);
    }

    private static boolean isFont(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return FONT_SIGNATURES.contains(new String(in.readNBytes(4), StandardCharsets.ISO_8859_1));
        }
    }

    private static void refuse(List<String> faults) throws IOException {
        if (!faults.isEmpty()) {
            String more = faults.size() > MOST_LISTED ? "; and " + (faults.size() - MOST_LISTED) + " more" : "";
            throw new IOException(String.join("; ", faults.subList(0, Math.min(MOST_LISTED, faults.size()))) + more);
        }
    }
}
