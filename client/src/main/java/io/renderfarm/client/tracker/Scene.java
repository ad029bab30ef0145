package io.renderfarm.client.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.client.asset.FoundAssets;
import io.renderfarm.client.farm.Origin;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A scene file that a worker has checked. Each of its frames is a source that any worker renders alike. */
public final class Scene {
    private final Path file;
    private final Origin.Content text;
    private final SceneInfo info;

    Scene(Path file, String text, SceneInfo info) {
        this.file = file;
        this.text = Origin.Content.of(text.getBytes(UTF_8));
        this.info = info;
    }

    /** The canvas's width in pixels. */
    public int width() {
        return info.width();
    }

    /** The canvas's height in pixels. */
    public int height() {
        return info.height();
    }

    /** How many frames it declares. */
    public int frames() {
        return info.frames();
    }

    /** Frames a second. */
    public double fps() {
        return info.fps();
    }

    /** The <code>{names}</code> that a row must supply. */
    public List<String> variables() {
        return info.variables();
    }

    /** The picture files that it draws, with this row filled in. An optional one is left out if it is not there. */
    public List<Path> pictures(Map<String, String> row) {
        return List.copyOf(find(row, Asset::picture).files().values());
    }

    /** Every file that it reads, pictures and fonts, with this row filled in. */
    public List<Path> files(Map<String, String> row) {
        return List.copyOf(find(row, asset -> true).files().values());
    }

    /**
     * One frame.
     *
     * @param number counted from 1
     * @param row a value for each of {@link #variables()}
     * @throws IllegalArgumentException if a file's name needs a value that the row lacks, or a font's family is not installed
     */
    public Source frame(int number, Map<String, String> row) {
        return frame(number, row, find(row, asset -> true), file.getFileName() + " frame " + number);
    }

    Source frame(int number, Map<String, String> row, FoundAssets assets, String name) {
        return new Source(new Origin.Frame(text, number, assets), name, Map.copyOf(row));
    }

    SceneInfo info() {
        return info;
    }

    private FoundAssets find(Map<String, String> row, Predicate<Asset> wanted) {
        FoundAssets found = new FoundAssets();
        for (Asset asset : info.assets()) {
            if (wanted.test(asset)) {
                found.add(FoundAssets.of(asset, Variables.fill(asset.name(), row), file::resolveSibling));
            }
        }
        return found;
    }
}
