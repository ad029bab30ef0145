package io.renderfarm.client.asset;

import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RemotePicture;
import io.renderfarm.client.text.Urls;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Where some assets are, by the names under which a worker looks for them, in the order in which they were named.
 *
 * @param files which need not exist, unless they are optional
 */
public record FoundAssets(Map<String, Path> files, Map<String, RemotePicture> remote) {
    /** None yet. */
    public FoundAssets() {
        this(new LinkedHashMap<>(), new LinkedHashMap<>());
    }

    /**
     * Looks for one asset.
     *
     * @param name with any variables filled in
     * @param resolver finds a file by its path as written
     * @throws IllegalArgumentException with a message for users, if the name is no path, URL or installed family
     */
    public static FoundAssets of(Asset asset, String name, Function<String, Path> resolver) {
        FoundAssets found = new FoundAssets();
        try {
            if (!asset.picture()) {
                found.files.putAll(FontFiles.of(name, asset.weight(), resolver));
            } else if (name.regionMatches(true, 0, "http", 0, 4) && Urls.isUrl(name)) {
                found.remote.put(name, new RemotePicture(asset, Urls.parse(name).toString()));
            } else if (!asset.optional() || Files.isRegularFile(resolver.apply(name))) {
                found.files.put(name, resolver.apply(name));
            }
        } catch (InvalidPathException e) {
            throw new IllegalArgumentException("'" + name + "' is not a file's name", e);
        }
        return found;
    }

    /** A picture that one layer needs is not optional because another can do without it. */
    public void add(FoundAssets more) {
        more.files.forEach(files::putIfAbsent);
        more.remote.forEach((name, picture) ->
                remote.merge(name, picture, (known, other) -> known.asset().optional() ? other : known));
    }
}
