package io.renderfarm.client.job.scene;

import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.client.asset.FoundAssets;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The pictures and fonts that a job's frames read. A fault in one that every row reads is the job's; any other is its row's. */
final class SceneAssets {
    /** Below the frames' group, so that assets go first. */
    private static final int GROUP = -1;

    private static final int MOST_LISTED = 5;
    private static final Set<String> FONT_SIGNATURES = Set.of("\0\1\0\0", "OTTO", "true", "ttcf");

    private final Path scene;
    private final List<Asset> assets;
    private final Map<Asset, FoundAssets> shared = new HashMap<>();
    private final Set<Source> sharedPictures = new LinkedHashSet<>();
    private final Set<Path> files = new HashSet<>();
    private final Set<Path> foldersOfMissing = new LinkedHashSet<>();

    /** Refuses the job unless the assets that no column names are there. */
    SceneAssets(Path scene, List<Asset> assets) throws IOException {
        this.scene = scene;
        this.assets = assets;
        List<String> faults = new ArrayList<>();
        for (Asset asset : assets) {
            try {
                if (Variables.in(asset.name()).isEmpty()) {
                    share(asset, find(asset, Map.of()));
                }
            } catch (RowException e) {
                faults.add(scene + ": " + e.getMessage());
            }
        }
        refuse(faults);
    }

    private void share(Asset asset, FoundAssets found) {
        shared.put(asset, found);
        if (asset.picture()) {
            found.files().values().forEach(file -> sharedPictures.add(Source.of(file)));
        }
        if (!asset.optional()) {
            found.remote().values().forEach(picture -> sharedPictures.add(Source.of(URI.create(picture.url()))));
        }
    }

    /** All that a row reads. */
    FoundAssets of(DataRow row) throws RowException {
        FoundAssets all = new FoundAssets();
        for (Asset asset : assets) {
            FoundAssets known = shared.get(asset);
            all.add(known != null ? known : find(asset, row.values()));
        }
        return all;
    }

    /** Every file that has been found. */
    Set<Path> files() {
        return files;
    }

    /** The folders in which a row's file was not found. */
    Set<Path> foldersOfMissing() {
        return foldersOfMissing;
    }

    private FoundAssets find(Asset asset, Map<String, String> values) throws RowException {
        String name = Variables.fill(asset.name(), values);
        String columns = Variables.blame(asset.name());
        if (name.isEmpty() && asset.picture() && !asset.optional()) {
            throw new RowException(
                    columns + "it is empty; to allow that, give its layer 'optional: yes' or a 'stand-in'");
        }
        try {
            FoundAssets found = FoundAssets.of(asset, name, scene::resolveSibling);
            for (Path file : found.files().values()) {
                if (!files.contains(file)) {
                    check(file, asset);
                    files.add(file);
                }
            }
            return found;
        } catch (IllegalArgumentException | IOException e) {
            throw new RowException(columns + e.getMessage());
        }
    }

    private void check(Path file, Asset asset) throws IOException {
        if (!Files.isRegularFile(file)) {
            foldersOfMissing.add(file.toAbsolutePath().resolveSibling(""));
            throw new IOException(Files.isDirectory(file) ? file + " is a folder" : "there is no file " + file);
        } else if (!Files.isReadable(file)) {
            throw new IOException("permission to read " + file + " is denied");
        } else if (!asset.picture() && !isFont(file)) {
            throw new IOException(file + " is not a TrueType or OpenType font");
        }
    }

    /** Has the workers decode the pictures that every row reads, with no output, and waits for that group. */
    void load(FarmTracker tracker) throws IOException, InterruptedException {
        sharedPictures.forEach(source -> tracker.addImage(source, GROUP, List.of()));
        tracker.waitForID(GROUP);
        List<String> faults = tracker.getErrorsID(GROUP).stream()
                .map(error -> scene + ": " + error.source().name() + ": " + error.reason())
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
