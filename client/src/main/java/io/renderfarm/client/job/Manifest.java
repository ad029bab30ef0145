package io.renderfarm.client.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Look;
import io.renderfarm.client.job.journal.Details;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.text.Json;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What a page needs to know of a whole job's outputs. It comes from the journals alone, whichever runs and shards wrote them. */
public final class Manifest {
    private static final int VERSION = 1;

    private final List<Item> items;

    private record Image(long location, String source, int page) {}

    Manifest(List<Item> items) {
        this.items = items;
    }

    /** Whether a line has all that is needed of it. An item's look is that of its first output. */
    static boolean isEnough(Entry entry, int output) {
        return entry.details().width() > 0 && (output > 0 || entry.details().look() != null);
    }

    /** The images all of whose outputs are up to date now. */
    public Json read(StateFolder state) throws IOException {
        Map<Long, Entry> lines = new HashMap<>();
        Map<Long, Integer> wanted = new HashMap<>();
        for (Item item : items) {
            for (int output = 0; output < item.outputs.size(); output++) {
                wanted.put(item.fingerprint(output), output);
            }
        }
        try (Journal journal = new Journal(state)) {
            journal.replay(wanted::containsKey, entry -> {
                if (isEnough(entry, requireNonNull(wanted.get(entry.fingerprint())))) {
                    lines.put(entry.fingerprint(), entry);
                }
            });
        }
        // A source that is in several groups is one image.
        Map<Image, List<Entry>> outputs = new LinkedHashMap<>();
        for (Item item : items) {
            List<Entry> own = IntStream.range(0, item.outputs.size())
                    .mapToObj(output -> lines.get(item.fingerprint(output)))
                    .toList();
            if (own.stream().allMatch(Objects::nonNull)) {
                outputs.computeIfAbsent(
                                new Image(item.location, item.source().name(), item.page), key -> new ArrayList<>())
                        .addAll(own);
            }
        }
        return new Json()
                .put("version", VERSION)
                .put("images", outputs.entrySet().stream().map(image -> image(image.getKey(), image.getValue())));
    }

    private static Json image(Image image, List<Entry> entries) {
        Details first = entries.get(0).details();
        Look look = requireNonNull(first.look());
        Map<String, Entry> files = new LinkedHashMap<>();
        Map<String, Map<Integer, String>> candidates = new LinkedHashMap<>();
        for (Entry entry : entries) {
            files.putIfAbsent(entry.name(), entry);
            int width = entry.details().width();
            if (sameShape(first, entry.details())) {
                candidates
                        .computeIfAbsent(format(entry), format -> new TreeMap<>())
                        .putIfAbsent(width, url(entry.name()) + " " + width + "w");
            }
        }
        Json srcset = new Json();
        candidates.forEach((format, byWidth) -> srcset.put(format, String.join(", ", byWidth.values())));
        return new Json()
                .put("source", image.source())
                .put("page", Math.max(1, image.page()))
                .put("width", look.sourceWidth())
                .put("height", look.sourceHeight())
                .put("colour", "#" + HexFormat.of().toHexDigits(look.colour(), 6))
                .put("thumbhash", look.thumbhash())
                .put("srcset", srcset)
                .put(
                        "outputs",
                        files.values().stream()
                                .map(entry -> new Json()
                                        .put("path", entry.name())
                                        .put("format", format(entry))
                                        .put("width", entry.details().width())
                                        .put("height", entry.details().height())
                                        .put("bytes", entry.size())));
    }

    /** But for rounding each side to a whole pixel. */
    private static boolean sameShape(Details one, Details other) {
        long skew = (long) one.width() * other.height() - (long) one.height() * other.width();
        return 2 * Math.abs(skew) <= (long) one.width() + one.height() + other.width() + other.height();
    }

    private static String format(Entry entry) {
        return Format.ofFileName(entry.name())
                .map(Format::extension)
                .orElseGet(() -> NameTemplate.extensionOf(entry.name()));
    }

    /** A space or a comma would end a candidate, and a quote its attribute. */
    private static String url(String path) {
        return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
    }
}
