package io.renderfarm.client.farm;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.client.asset.FoundAssets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Which files filters read, and those files' content hashes. One job's workers share the answers. */
final class AssetFiles {
    private static final int REMEMBERED = 4_096;

    private record Version(Path file, long size, FileTime modified) {}

    private final BoundedCache<Filter, List<Asset>> byFilter = new BoundedCache<>(REMEMBERED);
    private final Map<Path, String> pinned = new ConcurrentHashMap<>();
    private final BoundedCache<Version, String> hashes = new BoundedCache<>(REMEMBERED);

    /** The files that an order reads, by the names that its filters use. The worker checks each filter that is new. */
    Map<String, Path> files(FarmTask.Order order, Channel channel) throws Channel.LostException, RenderException {
        Map<String, Path> files = new LinkedHashMap<>();
        for (Filter filter : order.recipe().filters()) {
            List<Asset> assets = byFilter.get(filter);
            if (assets == null) {
                assets = channel.call((worker, session) -> worker.checkFilter(filter));
                byFilter.put(filter, assets);
            }
            for (Asset asset : assets) {
                try {
                    files.putAll(
                            asset.picture()
                                    ? Map.of(asset.name(), order.base().resolve(asset.name()))
                                    : FoundAssets.of(asset, asset.name(), order.base()::resolve)
                                            .files());
                } catch (InvalidPathException e) {
                    throw new RenderException(Cause.BAD_INPUT, "'" + asset.name() + "' is not a file name");
                } catch (IllegalArgumentException e) {
                    throw new RenderException(Cause.BAD_INPUT, String.valueOf(e.getMessage()));
                }
            }
        }
        return files;
    }

    /** Notes a file's content as the one that the job was checked with, and that its journal will assume. */
    void pin(Path file) throws RenderException {
        pinned.put(file, currentHash(file));
    }

    String hash(Path file) throws RenderException {
        String hash = currentHash(file);
        if (!hash.equals(pinned.getOrDefault(file, hash))) {
            throw new RenderException(Cause.BAD_INPUT, file + " was changed while the job ran");
        }
        return hash;
    }

    private String currentHash(Path file) throws RenderException {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                throw new RenderException(Cause.BAD_INPUT, file + ": not a file");
            }
            Version version = new Version(file, attributes.size(), attributes.lastModifiedTime());
            String hash = hashes.get(version);
            if (hash == null) {
                hash = Checksums.hash(Files.readAllBytes(file));
                hashes.put(version, hash);
            }
            return hash;
        } catch (NoSuchFileException e) {
            throw new RenderException(Cause.BAD_INPUT, Reasons.of(e), new ErrorDetail.MissingAsset());
        } catch (IOException e) {
            throw new RenderException(Cause.BAD_INPUT, Reasons.of(e));
        }
    }
}
