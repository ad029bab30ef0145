package io.renderfarm.client.blend;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.blender.PackingList;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.packed.Fingerprint;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A .blend file and all that it needs, as they were when the job was checked. No other file is sent for its frames. */
public final class BlendProject {
    /** Room in a worker's cache for each file's line of the packing list. */
    private static final int LIST_BYTES_A_FILE = 1_024;

    private final BlendDescription description;
    private final BlenderInfo blender;
    private final boolean embedded;

    /** A fingerprint of each file's size and time. */
    private final Map<Path, Long> stamps = new LinkedHashMap<>();

    private @Nullable Shipment shipment;

    /**
     * What a worker must hold.
     *
     * @param files by their content hashes
     */
    public record Shipment(byte[] packingList, String packingListHash, Map<String, Path> files) {}

    /** Throws IOException, with the cause for users, if none of these workers can render it. */
    public BlendProject(BlendDescription description, List<WorkerInfo> workers) throws IOException {
        this.description = description;
        long bytes = 0;
        for (Path file : description.files()) {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            if (!Files.isReadable(file)) {
                throw new AccessDeniedException(file.toString());
            }
            stamps.put(file, Fingerprint.of(0, attributes));
            bytes += attributes.size() + LIST_BYTES_A_FILE;
        }
        blender = BlenderChoice.of(description, bytes, workers);
        embedded = workers.stream().allMatch(worker -> worker.address() == null);
    }

    public BlendDescription description() {
        return description;
    }

    /** What a worker must have to render it. */
    public BlenderInfo blender() {
        return blender;
    }

    /** The first call reads every file, so a job with nothing to render reads none. */
    public synchronized Shipment shipment() throws RenderException {
        if (shipment == null) {
            Map<String, String> hashes = new HashMap<>();
            Map<String, Path> files = new LinkedHashMap<>();
            for (Path file : embedded ? List.<Path>of() : description.files()) {
                String hash = hash(file);
                hashes.put(file.toString(), hash);
                files.put(hash, file);
            }
            byte[] list = new PackingList(description.blend().toString(), hashes).toBytes();
            shipment = new Shipment(list, Checksums.hash(list), files);
        }
        return shipment;
    }

    private String hash(Path file) throws RenderException {
        try {
            String hash = Checksums.hash(file);
            requireUnchanged(file);
            return hash;
        } catch (IOException e) {
            throw new RenderException(Cause.BAD_INPUT, Reasons.of(e));
        }
    }

    /** Opens a file to send it. */
    public InputStream open(Path file) throws IOException, RenderException {
        requireUnchanged(file);
        return Files.newInputStream(file);
    }

    /** An artist goes on working while the job runs. The workers that have the earlier file can still finish it. */
    private void requireUnchanged(Path file) throws IOException, RenderException {
        if (!Files.exists(file) || !Long.valueOf(Fingerprint.ofFile(0, file)).equals(stamps.get(file))) {
            throw new RenderException(
                    Cause.UNSUPPORTED, file + " was changed while the job ran, and no worker has it as it was");
        }
    }
}
