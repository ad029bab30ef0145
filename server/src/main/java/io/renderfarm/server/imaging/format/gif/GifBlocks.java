package io.renderfarm.server.imaging.format.gif;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.renderfarm.server.imaging.codec.Region;
import io.renderfarm.server.imaging.palette.ColourIndex;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Lays out a GIF's blocks. Frames share the global colour table, which takes in their colours for as long as it has
 * room. It comes first in the file, so their bytes are held back while it grows.
 */
final class GifBlocks {
    private static final int TABLE = 256;
    private static final int MOST_HELD = 4 << 20;
    private static final int KEEP = 1;
    private static final int CLEAR = 2;

    /**
     * One way to write a frame.
     *
     * @param table each colour's index
     * @param transparent its index, or -1
     */
    private record Coded(Map<Integer, Integer> table, boolean local, int transparent, byte[] bytes) {
        int length() {
            return bytes.length + (local ? 3 << bits(Math.max(table.size(), transparent + 1)) : 0);
        }
    }

    private final OutputStream out;
    private final int plays;
    private final ByteArrayOutputStream held = new ByteArrayOutputStream();
    private final Lzw lzw = new Lzw();
    private Map<Integer, Integer> global = new LinkedHashMap<>();

    /** How many entries the global table needs, which may be one more than its colours for a transparent index. */
    private int globalLength;

    private @Nullable Size canvas;
    private boolean started;

    GifBlocks(OutputStream out, int plays) {
        this.out = out;
        this.plays = plays;
    }

    /**
     * Adds a frame. The first one is the size of the canvas.
     *
     * @param before what the region shows, with 0 where it is clear
     * @param after what it is to show: at most 256 colours, or at most 255 that are new
     * @param clears whether the region is cleared once its time is up
     */
    void add(Region region, int[] before, int[] after, int centiseconds, boolean clears) throws IOException {
        canvas = canvas != null ? canvas : region.size();
        int[] changes = new int[after.length];
        Arrays.setAll(changes, i -> after[i] == before[i] ? 0 : after[i]);
        // With 256 colours there is no index left for transparency, so every pixel is drawn.
        Optional<ColourIndex> sparse = ColourIndex.of(changes);
        ColourIndex indexed = sparse.or(() -> ColourIndex.of(after)).orElseThrow();
        byte[] pixels = indexed.indexes(sparse.isPresent() ? changes : after);
        // Some decoders clear to the background colour unless the frame has a transparent index.
        boolean transparent = clears || Arrays.stream(indexed.colours()).anyMatch(colour -> colour == 0);

        Map<Integer, Integer> own = withColours(Map.of(), indexed.colours());
        Map<Integer, Integer> shared = withColours(global, indexed.colours());
        int free = transparent ? freeIndex(shared, own) : -1;
        int length = Math.max(shared.size(), free + 1);
        boolean canShare = started ? shared.size() == global.size() && length <= globalLength : length <= TABLE;
        Coded best = canShare ? code(indexed, pixels, after, shared, false, free) : null;
        // A table of its own gives a frame with few colours shorter codes.
        if (best == null || bits(own.size() + 1) < bits(length)) {
            Coded alone = code(indexed, pixels, after, own, true, transparent ? own.size() : -1);
            best = best == null || alone.length() < best.length() ? alone : best;
        }
        if (!best.local) {
            global = shared;
            globalLength = Math.max(globalLength, length);
        }
        write(region, best, centiseconds, clears);
        if (started || held.size() > MOST_HELD) {
            flush();
        }
    }

    void finish() throws IOException {
        held.write(';');
        flush();
    }

    private static Map<Integer, Integer> withColours(Map<Integer, Integer> table, int[] colours) {
        Map<Integer, Integer> more = new LinkedHashMap<>(table);
        for (int colour : colours) {
            if (colour != 0) {
                more.putIfAbsent(colour, more.size());
            }
        }
        return more;
    }

    /** The lowest index that none of a frame's own colours has. */
    private static int freeIndex(Map<Integer, Integer> table, Map<Integer, Integer> own) {
        for (Map.Entry<Integer, Integer> entry : table.entrySet()) {
            if (!own.containsKey(entry.getKey())) {
                return entry.getValue();
            }
        }
        return table.size();
    }

    /** A pixel that stays may be written as transparent or as its colour. Each way suits other pictures. */
    private Coded code(
            ColourIndex changes,
            byte[] pixels,
            int[] after,
            Map<Integer, Integer> table,
            boolean local,
            int transparent) {
        int[] indexes = Arrays.stream(changes.colours())
                .map(colour -> table.getOrDefault(colour, transparent))
                .toArray();
        int highest = Math.max(transparent, Arrays.stream(indexes).max().orElseThrow());
        int codeSize = Math.max(2, bits(highest + 1));
        byte[] sparse = new byte[after.length];
        byte[] solid = new byte[after.length];
        for (int i = 0, last = 0, index = transparent; i < after.length; i++) {
            sparse[i] = (byte) indexes[pixels[i] & 255];
            solid[i] = sparse[i];
            if ((sparse[i] & 255) == transparent) {
                index = after[i] == last ? index : table.getOrDefault(after[i], transparent);
                last = after[i];
                solid[i] = (byte) (index < 1 << codeSize ? index : transparent);
            }
        }
        byte[] bytes = lzw.pack(sparse, sparse, codeSize);
        if (!Arrays.equals(sparse, solid)) {
            bytes = shorter(bytes, shorter(lzw.pack(sparse, solid, codeSize), lzw.pack(solid, sparse, codeSize)));
        }
        return new Coded(table, local, transparent, bytes);
    }

    private static byte[] shorter(byte[] one, byte[] other) {
        return other.length < one.length ? other : one;
    }

    private void write(Region region, Coded frame, int centiseconds, boolean clears) {
        held.writeBytes(new byte[] {'!', (byte) 0xf9, 4});
        held.write((clears ? CLEAR : KEEP) << 2 | (frame.transparent < 0 ? 0 : 1));
        shorts(held, centiseconds, Math.max(0, frame.transparent));
        held.write(',');
        shorts(
                held,
                region.x(),
                region.y(),
                region.size().width(),
                region.size().height());
        int bits = bits(Math.max(frame.table.size(), frame.transparent + 1));
        held.write(frame.local ? 0x80 | (bits - 1) : 0);
        if (frame.local) {
            table(held, frame.table, bits);
        }
        held.writeBytes(frame.bytes);
    }

    private void flush() throws IOException {
        if (!started) {
            ByteArrayOutputStream head = new ByteArrayOutputStream();
            head.writeBytes("GIF89a".getBytes(ISO_8859_1));
            shorts(head, requireNonNull(canvas).width(), canvas.height());
            head.writeBytes(new byte[] {(byte) (0xf0 | (bits(globalLength) - 1)), 0, 0});
            table(head, global, bits(globalLength));
            if (plays != 1) {
                head.writeBytes("!\377\013NETSCAPE2.0\003\001".getBytes(ISO_8859_1));
                shorts(head, Math.min(0xffff, Math.max(0, plays - 1)));
                head.write(0);
            }
            head.writeTo(out);
            started = true;
        }
        held.writeTo(out);
        held.reset();
    }

    private static void table(ByteArrayOutputStream to, Map<Integer, Integer> table, int bits) {
        for (int colour : table.keySet()) {
            to.writeBytes(new byte[] {(byte) (colour >> 16), (byte) (colour >> 8), (byte) colour});
        }
        to.writeBytes(new byte[3 * ((1 << bits) - table.size())]);
    }

    private static void shorts(ByteArrayOutputStream to, int... values) {
        for (int value : values) {
            to.write(value);
            to.write(value >> 8);
        }
    }

    /** How many it takes to number so many entries, and at least 1. */
    private static int bits(int entries) {
        return 32 - Integer.numberOfLeadingZeros(Math.max(1, entries - 1));
    }
}
