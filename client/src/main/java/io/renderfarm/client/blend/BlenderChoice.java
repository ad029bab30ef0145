package io.renderfarm.client.blend;

import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Chooses the one version of Blender that renders all of a job's frames, as two versions may differ in their pixels. */
final class BlenderChoice {
    private static final Comparator<String> BY_AGE = Comparator.comparing(BlenderChoice::numbers, Arrays::compare);

    private BlenderChoice() {}

    /**
     * Takes the client's own version if a worker with it can render the file, and else the newest that can.
     *
     * @param bytes what the files take in a worker's cache
     * @return what a worker must have
     * @throws IOException with the cause for users, if no worker can render it
     */
    static BlenderInfo of(BlendDescription file, long bytes, List<WorkerInfo> workers) throws IOException {
        List<BlenderInfo> able = workers.stream()
                .map(worker -> worker.capabilities().blender())
                .filter(Objects::nonNull)
                .map(blender -> blender.equals(BlenderInfo.THE_CLIENTS) ? file.own() : blender)
                .toList();
        able = narrow(
                able, blender -> true, "no worker renders .blend files; start one with: renderfarm worker --blender");
        able = narrow(
                able,
                blender -> BY_AGE.compare(blender.version(), file.savedBy()) >= 0,
                "it was saved by Blender " + file.savedBy() + ", and would be rendered by the older "
                        + able.stream().map(BlenderInfo::version).max(BY_AGE).orElseThrow());
        able = narrow(
                able,
                blender -> blender.denoises() || !file.denoises(),
                "it uses a denoiser, and the Blender that would render it was built without one; switch Denoise off, or"
                        + " install Blender from blender.org");
        able = narrow(
                able,
                blender -> blender.cacheBytes() >= bytes,
                "its files take " + Units.bytes(bytes)
                        + ", and no worker's cache holds so much; start one with a larger --cache");
        List<String> versions = able.stream().map(BlenderInfo::version).toList();
        String version =
                versions.contains(file.own().version()) ? file.own().version() : Collections.max(versions, BY_AGE);
        return new BlenderInfo(version, file.denoises(), bytes);
    }

    private static List<BlenderInfo> narrow(List<BlenderInfo> blenders, Predicate<BlenderInfo> test, String otherwise)
            throws IOException {
        List<BlenderInfo> left = blenders.stream().filter(test).toList();
        if (left.isEmpty()) {
            throw new IOException(otherwise);
        }
        return left;
    }

    private static int[] numbers(String version) {
        return Pattern.compile("\\d{1,9}")
                .matcher(version)
                .results()
                .mapToInt(number -> Integer.parseInt(number.group()))
                .toArray();
    }
}
