package io.renderfarm.api.internal.font;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What the tables of a TrueType or OpenType font say about one of its faces. It reads no outlines. */
public final class FontFace {
    public static final int REGULAR = 400;

    private static final int FAMILY = 1;
    private static final int FULL_NAME = 4;
    private static final int POSTSCRIPT_NAME = 6;
    private static final int WIDER_FAMILY = 16;
    private static final int MACINTOSH = 1;
    private static final int AMERICAN_ENGLISH = 0x409;
    private static final int NORMAL_WIDTH = 5;
    private static final int MOST_FACES = 1000;

    private record Name(int id, boolean english, String text) {}

    private final int index;
    private final Map<String, ByteBuffer> tables = new HashMap<>();
    private final List<Name> names = new ArrayList<>();
    private final int em;
    private final int ascent;
    private final int descent;
    private final boolean slanted;
    private int width = NORMAL_WIDTH;
    private int lightest = REGULAR;
    private int heaviest = REGULAR;

    private FontFace(ByteBuffer file, int index, int start) throws IOException {
        this.index = index;
        if (!List.of("\0\1\0\0", "OTTO", "true").contains(tag(file, start))) {
            throw new IOException("not a font");
        }
        for (int i = 0, entry = start + 12; i < file.getChar(start + 4); i++, entry += 16) {
            // Editors leave a signature's entry behind when they drop the signature, and nothing reads it.
            if (!tag(file, entry).equals("DSIG")) {
                tables.put(tag(file, entry), file.slice(file.getInt(entry + 8), file.getInt(entry + 12)));
            }
        }
        em = Math.max(1, table("head").getChar(18));
        slanted = (table("head").getChar(44) & 2) != 0;
        ascent = table("hhea").getShort(4);
        descent = -table("hhea").getShort(6);
        readWeights();
        readNames();
    }

    /** The faces in a file, of which a collection has several. They keep reading from the buffer. */
    public static List<FontFace> in(ByteBuffer file) throws IOException {
        try {
            if (!tag(file, 0).equals("ttcf")) {
                return List.of(new FontFace(file, 0, 0));
            }
            List<FontFace> faces = new ArrayList<>();
            for (int i = 0; i < Math.max(1, Math.min(MOST_FACES, file.getInt(8))); i++) {
                faces.add(new FontFace(file, i, file.getInt(12 + 4 * i)));
            }
            return faces;
        } catch (IndexOutOfBoundsException e) {
            throw new IOException("a table lies outside the file", e);
        }
    }

    /** The upright face of a family that is nearest to a weight, or else the face that has this very name. */
    public static Optional<FontFace> named(String name, int weight, List<FontFace> faces) {
        int wanted = weight == 0 ? REGULAR : weight;
        Comparator<FontFace> fit = Comparator.<FontFace, Boolean>comparing(face -> !face.isOfFamily(name))
                .thenComparingInt(face -> Math.abs(face.width - NORMAL_WIDTH))
                .thenComparing(face -> face.slanted)
                .thenComparingInt(face -> Math.max(0, Math.max(face.lightest - wanted, wanted - face.heaviest)));
        return faces.stream()
                .filter(face -> face.names.stream().anyMatch(own -> alike(own.text, name)))
                .min(fit);
    }

    /** Its place in its collection, from 0. */
    public int index() {
        return index;
    }

    /** Its family, in English if it has that. */
    public String family() {
        return name(familyId());
    }

    public String fullName() {
        return name(FULL_NAME);
    }

    public String postScriptName() {
        return name(POSTSCRIPT_NAME);
    }

    /** How many of the font's units make an em. */
    public int em() {
        return em;
    }

    /** In ems above the baseline. */
    public double ascent() {
        return (double) ascent / em;
    }

    /** In ems below the baseline. */
    public double descent() {
        return (double) descent / em;
    }

    public boolean hasWeightAxis() {
        return lightest < heaviest;
    }

    public boolean isVariable() {
        return tables.containsKey("fvar");
    }

    public boolean hasColour() {
        return Stream.of("COLR", "CBDT", "sbix").anyMatch(tables::containsKey);
    }

    /** Whether a Unicode character map of format 4 or 12 gives the character a glyph. A damaged map gives none. */
    public boolean has(int character) {
        try {
            ByteBuffer maps = table("cmap");
            for (int i = 0; i < maps.getChar(2); i++) {
                int map = maps.getInt(8 + 8 * i);
                boolean unicode = maps.getChar(4 + 8 * i) == 0
                        || List.of(0x30001, 0x3000a).contains(maps.getInt(4 + 8 * i));
                if (unicode && glyph(maps.slice(map, maps.limit() - map), character) != 0) {
                    return true;
                }
            }
            return false;
        } catch (IOException | IndexOutOfBoundsException damaged) {
            return false;
        }
    }

    private static int glyph(ByteBuffer map, int character) {
        if (map.getChar(0) == 12) {
            for (int i = 0, group = 16; i < map.getInt(12) && map.getInt(group) <= character; i++, group += 12) {
                if (character <= map.getInt(group + 4)) {
                    return map.getInt(group + 8) + character - map.getInt(group);
                }
            }
        } else if (map.getChar(0) == 4) {
            // Four arrays of equal length: the segments' ends, starts, deltas and offsets to their glyphs.
            int bytes = map.getChar(6);
            for (int at = 16; at < 16 + bytes; at += 2) {
                int into = character - map.getChar(at + bytes);
                if (into >= 0 && character <= map.getChar(at - 2)) {
                    int offset = map.getChar(at + 3 * bytes);
                    int found = offset == 0 ? character : map.getChar(at + 3 * bytes + offset + 2 * into);
                    return found == 0 ? 0 : (found + map.getChar(at + 2 * bytes)) & 0xffff;
                }
            }
        }
        return 0;
    }

    private void readWeights() {
        ByteBuffer metrics = tables.get("OS/2");
        if (metrics != null) {
            lightest = metrics.getChar(4);
            heaviest = lightest;
            width = metrics.getChar(6);
        }
        ByteBuffer axes = tables.get("fvar");
        for (int i = 0; axes != null && i < axes.getChar(8); i++) {
            int axis = axes.getChar(4) + i * axes.getChar(10);
            if (tag(axes, axis).equals("wght")) {
                lightest = axes.getShort(axis + 4);
                heaviest = axes.getShort(axis + 12);
            }
        }
    }

    private void readNames() {
        ByteBuffer table = tables.get("name");
        for (int i = 0, entry = 6; table != null && i < table.getChar(2); i++, entry += 12) {
            int id = table.getChar(entry + 6);
            int start = table.getChar(4) + table.getChar(entry + 10);
            byte[] text = new byte[Math.min(256, table.getChar(entry + 8))];
            if ((id == FAMILY || id == FULL_NAME || id == POSTSCRIPT_NAME || id == WIDER_FAMILY)
                    && start + text.length <= table.limit()) {
                table.get(start, text);
                boolean mac = table.getChar(entry) == MACINTOSH;
                boolean english = table.getChar(entry + 4) == (mac ? 0 : AMERICAN_ENGLISH);
                names.add(new Name(id, english, new String(text, mac ? ISO_8859_1 : UTF_16BE)));
            }
        }
    }

    private int familyId() {
        return name(WIDER_FAMILY).isEmpty() ? FAMILY : WIDER_FAMILY;
    }

    private boolean isOfFamily(String family) {
        int id = familyId();
        return names.stream().anyMatch(name -> name.id == id && alike(name.text, family));
    }

    private String name(int id) {
        return names.stream()
                .filter(name -> name.id == id)
                .max(Comparator.comparing(Name::english))
                .map(Name::text)
                .orElse("");
    }

    private static boolean alike(String one, String other) {
        return one.replace(" ", "")
                .toLowerCase(Locale.ROOT)
                .equals(other.replace(" ", "").toLowerCase(Locale.ROOT));
    }

    private ByteBuffer table(String tag) throws IOException {
        ByteBuffer table = tables.get(tag);
        if (table == null) {
            throw new IOException("no table " + tag);
        }
        return table;
    }

    private static String tag(ByteBuffer bytes, int at) {
        byte[] tag = new byte[4];
        bytes.get(at, tag);
        return new String(tag, ISO_8859_1);
    }
}
