package io.renderfarm.client.job.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.wire.Look;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.plan.FinishedImages;
import io.renderfarm.client.job.request.NameTemplate;
import io.renderfarm.client.packed.Fingerprint;
import java.net.URLEncoder;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;

/** One element of a manifest's {@code images}. */
final class ManifestImage {
    private record File(String path, String format, long width, long height, long bytes) {
        static File of(Entry entry) {
            String format = Format.ofFileName(entry.name())
                    .map(Format::extension)
                    .orElseGet(() -> NameTemplate.extensionOf(entry.name()));
            return new File(
                    entry.name(),
                    format,
                    entry.details().width(),
                    entry.details().height(),
                    entry.size());
        }

        static File read(Json file) {
            return new File(
                    file.text("path"),
                    file.text("format"),
                    file.number("width"),
                    file.number("height"),
                    file.number("bytes"));
        }

        Json toJson() {
            return new Json()
                    .put("path", path)
                    .put("format", format)
                    .put("width", width)
                    .put("height", height)
                    .put("bytes", bytes);
        }

        /** But for rounding each side to a whole pixel. */
        boolean hasShapeOf(File other) {
            return 2 * Math.abs(width * other.height - height * other.width)
                    <= width + height + other.width + other.height;
        }
    }

    private ManifestImage() {}

    static Json of(FinishedImages.Image image) {
        Look look = requireNonNull(image.outputs().get(0).details().look());
        Json json = new Json()
                .put("source", image.source().name())
                .put("page", Math.max(1, image.source().page()))
                .put("width", look.sourceWidth())
                .put("height", look.sourceHeight())
                .put("colour", "#" + HexFormat.of().toHexDigits(look.colour(), 6))
                .put("thumbhash", look.thumbhash());
        // Several sizes may share a file.
        return withFiles(json, image.outputs().stream().map(File::of).distinct().toList());
    }

    /** Equal for two that describe one page of one source. */
    static long identity(String source, long page) {
        return Fingerprint.of(Math.max(1, page), source);
    }

    /**
     * An image that was read, with only the files whose path and size pass a test; empty if none does.
     *
     * @throws IllegalArgumentException if a field is missing
     */
    static Optional<Json> keeping(Json image, BiPredicate<String, Long> stays) {
        List<File> all =
                image.list("outputs", Json.class).stream().map(File::read).toList();
        List<File> kept = all.stream()
                .filter(file -> stays.test(file.path(), file.bytes()))
                .toList();
        return kept.isEmpty() ? Optional.empty() : Optional.of(kept.equals(all) ? image : withFiles(image, kept));
    }

    private static Json withFiles(Json image, List<File> files) {
        Map<String, Map<Long, String>> candidates = new LinkedHashMap<>();
        for (File file : files) {
            if (file.hasShapeOf(files.get(0))) {
                candidates
                        .computeIfAbsent(file.format(), format -> new TreeMap<>())
                        .putIfAbsent(file.width(), url(file.path()) + " " + file.width() + "w");
            }
        }
        Json srcset = new Json();
        candidates.forEach((format, byWidth) -> srcset.put(format, String.join(", ", byWidth.values())));
        return image.put("srcset", srcset)
                .put("outputs", files.stream().map(File::toJson).toList());
    }

    /** A space or a comma would end a candidate, and a quote its attribute. */
    private static String url(String path) {
        return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
    }
}
