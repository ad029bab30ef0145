package io.renderfarm.client.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.wire.Look;
import io.renderfarm.client.job.journal.Details;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.packed.LongMap;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What a page needs to know of a whole job's outputs. It comes from the journals alone, whichever runs and shards wrote them. */
public final class Manifest {
    private static final int VERSION = 1;

    private static final int NONE = -1;

    private final Lineup lineup;
    private final IntFunction<Item> items;

    /** {@code items} makes the item with a number, which has its fingerprints. */
    Manifest(Lineup lineup, IntFunction<Item> items) {
        this.lineup = lineup;
        this.items = items;
    }

    /** Whether a line has all that is needed of it. An item's look is that of its first output. */
    static boolean isEnough(Entry entry, int output) {
        return entry.details().width() > 0 && (output > 0 || entry.details().look() != null);
    }

    /** The manifest of the images all of whose outputs are up to date now. It is written an image at a time. */
    public NewFile.Content read(StateFolder state) throws IOException {
        PackedEntries lines = new PackedEntries();
        int[] lineOfSlot = readLines(state, lines);
        // A source that is in several groups is one image: its first item leads to the others.
        BitSet leads = new BitSet();
        LongMap leadOfImage = new LongMap(lineup.size());
        int[] next = new int[lineup.size()];
        Arrays.fill(next, NONE);
        for (int number = 0; number < lineup.size(); number++) {
            if (lineup.outputs(number) > 0 && slots(number).allMatch(slot -> lineOfSlot[slot] != NONE)) {
                Item item = lineup.item(number);
                long image = Fingerprint.of(
                        Fingerprint.of(item.location, item.page), item.source().name());
                int last = leadOfImage.putIfAbsent(image, number);
                if (last == LongMap.ABSENT) {
                    leads.set(number);
                } else {
                    while (next[last] != NONE) {
                        last = next[last];
                    }
                    next[last] = number;
                }
            }
        }
        IntFunction<Json> image = lead -> image(
                lineup.item(lead),
                IntStream.iterate(lead, number -> number != NONE, number -> next[number])
                        .flatMap(this::slots)
                        .mapToObj(slot -> lines.get(lineOfSlot[slot]))
                        .toList());
        return out -> new Json()
                .put("version", VERSION)
                .put("images", leads.stream().mapToObj(image))
                .writeLine(out);
    }

    /** Adds the lines that describe an output to {@code lines}, and returns the index there for each slot. */
    private int[] readLines(StateFolder state, PackedEntries lines) throws IOException {
        Iterable<Item> all = () -> IntStream.range(0, lineup.size())
                .filter(number -> lineup.outputs(number) > 0)
                .mapToObj(items)
                .iterator();
        SlotIndex wanted = new SlotIndex(lineup, all, lineup.slots());
        int[] lineOfSlot = new int[lineup.slots()];
        Arrays.fill(lineOfSlot, NONE);
        try (Journal journal = new Journal(state)) {
            journal.replay(wanted::contains, entry -> {
                int slot = wanted.slotOf(entry.fingerprint());
                if (isEnough(entry, slot - lineup.slot(lineup.numberOf(slot), 0))) {
                    lineOfSlot[slot] = lines.size();
                    lines.add(entry);
                }
            });
        }
        return lineOfSlot;
    }

    private IntStream slots(int number) {
        return IntStream.range(lineup.slot(number, 0), lineup.slot(number, lineup.outputs(number)));
    }

    private static Json image(Item item, List<Entry> entries) {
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
                .put("source", item.source().name())
                .put("page", Math.max(1, item.page))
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
