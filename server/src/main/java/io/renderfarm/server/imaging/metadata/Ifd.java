package io.renderfarm.server.imaging.metadata;

import io.renderfarm.server.imaging.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One directory of a TIFF structure, which is also what EXIF is made of. Classic and BigTIFF are both read. */
public final class Ifd {
    public static final int WIDTH = 0x100;
    public static final int HEIGHT = 0x101;
    public static final int STRIP_OFFSETS = 0x111;
    public static final int STRIP_LENGTHS = 0x117;
    public static final int PROFILE = 0x8773;

    private static final int[] TYPE_SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
    private static final int RATIONAL = 5;

    /** A tag whose {@code count} values start at offset {@code at}, and whose own number stands at {@code tagAt}. */
    record Field(int tag, int type, int count, int at, int tagAt) {
        int length() {
            return count * TYPE_SIZES[type];
        }
    }

    public final ByteBuffer data;
    private final boolean big;
    private final Map<Integer, Field> fields = new TreeMap<>();
    private final int start;
    private final int linkAt;
    private boolean whole = true;

    private Ifd(ByteBuffer data, boolean big, long offset) {
        this.data = data;
        this.big = big;
        int word = big ? 8 : 4;
        start = (int) Objects.checkIndex(offset, data.limit());
        long count = unsigned(start, big ? 8 : 2);
        int at = start + (big ? 8 : 2);
        for (long i = 0; i < count; i++, at += 4 + 2 * word) {
            int type = Bytes.u16(data, at + 2);
            long values = unsigned(at + 4, word);
            long length = type < TYPE_SIZES.length ? values * TYPE_SIZES[type] : 0;
            long valueAt = length <= word ? at + 4 + word : unsigned(at + 4 + word, word);
            if (values < 0 || values > data.limit() || valueAt < 0 || valueAt > data.limit() - length) {
                whole = false;
            } else if (length > 0) {
                int tag = Bytes.u16(data, at);
                fields.putIfAbsent(tag, new Field(tag, type, (int) values, (int) valueAt, at));
            }
        }
        linkAt = at;
    }

    /** The first directory. It shares the bytes, so {@link #set} changes them. */
    public static Ifd first(ByteBuffer tiff) {
        ByteBuffer data = tiff.duplicate().order(tiff.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        boolean big = data.getShort(2) == 43;
        return new Ifd(data, big, big ? data.getLong(8) : Bytes.u32(data, 4));
    }

    /** The next directory, if there is one that can be read. */
    public Optional<Ifd> next() {
        int word = big ? 8 : 4;
        return linkAt > data.limit() - word ? Optional.empty() : at(unsigned(linkAt, word));
    }

    /** The directory that a tag points to, if it can be read. */
    Optional<Ifd> child(int tag) {
        return at(number(tag, 0));
    }

    /** Whether every field's value lies inside the file. Those that do not are left out. */
    public boolean whole() {
        return whole;
    }

    Collection<Field> fields() {
        return fields.values();
    }

    public int count(int tag) {
        Field field = fields.get(tag);
        return field == null ? 0 : field.count;
    }

    public long number(int tag, long absent) {
        return number(tag, 0, absent);
    }

    public long number(int tag, int index, long absent) {
        Field field = fields.get(tag);
        if (field == null || index >= field.count) {
            return absent;
        }
        return unsigned(field.at + index * TYPE_SIZES[field.type], TYPE_SIZES[field.type]);
    }

    /** A rational or a whole number, or 0 if there is none. */
    double fraction(int tag, int index) {
        Field field = fields.get(tag);
        if (field == null || field.type != RATIONAL || index >= field.count) {
            return number(tag, index, 0);
        }
        long denominator = Bytes.u32(data, field.at + 8 * index + 4);
        return denominator == 0 ? 0 : (double) Bytes.u32(data, field.at + 8 * index) / denominator;
    }

    /** The offset of a tag's value, or -1. */
    int valueAt(int tag) {
        Field field = fields.get(tag);
        return field == null ? -1 : field.at;
    }

    public byte @Nullable [] bytes(int tag) {
        Field field = fields.get(tag);
        return field == null ? null : Bytes.rest(Bytes.slice(data, field.at, field.length()), 0);
    }

    /** Overwrites a number, if the tag is there. */
    void set(int tag, int value) {
        set(tag, 0, value);
    }

    void set(int tag, int index, int value) {
        Field field = fields.get(tag);
        if (field != null && TYPE_SIZES[field.type] == 2) {
            data.putShort(field.at + 2 * index, (short) value);
        } else if (field != null && TYPE_SIZES[field.type] == 4) {
            data.putInt(field.at + 4 * index, value);
        }
    }

    /** Overwrites a rational with a value below 65,536, if the tag is there. */
    void setFraction(int tag, double value) {
        Field field = fields.get(tag);
        if (field != null && field.type == RATIONAL) {
            int denominator = value == Math.rint(value) ? 1 : 10_000;
            data.putInt(field.at, (int) Math.round(value * denominator)).putInt(field.at + 4, denominator);
        }
    }

    /** Takes tags out of a classic directory. Its other entries move, so nothing in it can be read or set afterwards. */
    void remove(Set<Integer> tags) {
        int to = start + 2;
        int end = linkAt > data.limit() ? linkAt - 12 : linkAt;
        for (int at = to; at < end; at += 12) {
            if (!tags.contains(Bytes.u16(data, at))) {
                data.put(to, Bytes.rest(data.slice(at, 12), 0));
                to += 12;
            }
        }
        if (to < end) {
            data.putShort(start, (short) ((to - start) / 12));
            data.putInt(to, linkAt <= data.limit() - 4 ? data.getInt(linkAt) : 0);
        }
    }

    /** The file in pieces, with this directory as its only one and only these tags in it, in their order. */
    public List<ByteBuffer> withOnly(Set<Integer> tags) {
        int word = big ? 8 : 4;
        List<Field> kept = fields.values().stream()
                .filter(field -> tags.contains(field.tag))
                .toList();
        ByteBuffer out = ByteBuffer.allocate(Math.min(data.limit(), linkAt + word) - start)
                .order(data.order());
        if (big) {
            out.putLong(kept.size());
        } else {
            out.putShort((short) kept.size());
        }
        kept.forEach(field -> out.put(data.slice(field.tagAt, Math.min(4 + 2 * word, data.limit() - field.tagAt))));
        List<ByteBuffer> pieces = new ArrayList<>(Bytes.patched(data, start, out.array()));
        if (unsigned(word, word) != start) {
            ByteBuffer link = ByteBuffer.allocate(word).order(data.order());
            pieces.addAll(
                    0, Bytes.patched(pieces.remove(0), word, (big ? link.putLong(start) : link.putInt(start)).array()));
        }
        return pieces;
    }

    /** Makes this the last directory. */
    void unlinkNext() {
        data.putInt(linkAt, 0);
    }

    /** The directory at an offset, if it can be read. */
    public Optional<Ifd> at(long offset) {
        try {
            return offset == 0 ? Optional.empty() : Optional.of(new Ifd(data, big, offset));
        } catch (IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    private long unsigned(int at, int size) {
        return switch (size) {
            case 1 -> Bytes.u8(data, at);
            case 2 -> Bytes.u16(data, at);
            case 4 -> Bytes.u32(data, at);
            default -> data.getLong(at);
        };
    }
}
