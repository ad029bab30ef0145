package io.renderfarm.server.imaging.colour;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The layout of an ICC profile, as far as a matrix, a curve and version 4.4's {@code cicp} tag need it. */
final class IccBytes {
    private static final int HEADER = 128;
    private static final int ENTRY = 12;
    private static final int CURVE_POINTS = 1024;
    private static final int CICP = 0x63696370;

    private IccBytes() {}

    /**
     * A display profile.
     *
     * @param primaries null for gray
     * @param codes the four bytes of a {@code cicp} tag, if there is to be one
     */
    static byte[] write(@Nullable Primaries primaries, DoubleUnaryOperator toLight, byte @Nullable [] codes) {
        Map<String, byte[]> tags = new LinkedHashMap<>();
        tags.put("desc", text("Colours as the source declared them"));
        tags.put("cprt", text("No copyright"));
        tags.put("wtpt", xyz(Primaries.D50[0], Primaries.D50[1], Primaries.D50[2]));
        byte[] curve = curve(toLight);
        if (primaries == null) {
            tags.put("kTRC", curve);
        } else {
            Matrix matrix = primaries.toXyz();
            for (int i = 0; i < 3; i++) {
                tags.put("rgb".charAt(i) + "XYZ", xyz(matrix.at(0, i), matrix.at(1, i), matrix.at(2, i)));
                tags.put("rgb".charAt(i) + "TRC", curve);
            }
            if (codes != null) {
                tags.put("cicp", tag("cicp", codes));
            }
        }
        int length = HEADER + 4 + ENTRY * tags.size();
        // The channels share one copy of the curve, as an output may embed the profile.
        IdentityHashMap<byte[], Integer> offsets = new IdentityHashMap<>();
        for (byte[] tag : tags.values()) {
            if (offsets.putIfAbsent(tag, length) == null) {
                length += (tag.length + 3) & ~3;
            }
        }
        ByteBuffer out = ByteBuffer.allocate(length)
                .putInt(0, length)
                .putInt(8, 0x04400000)
                .put(12, ascii(primaries == null ? "mntrGRAYXYZ " : "mntrRGB XYZ "))
                .put(36, ascii("acsp"))
                .put(68, xyz(Primaries.D50[0], Primaries.D50[1], Primaries.D50[2]), 8, 12)
                .position(HEADER)
                .putInt(tags.size());
        for (Map.Entry<String, byte[]> tag : tags.entrySet()) {
            int at = requireNonNull(offsets.get(tag.getValue()));
            out.put(ascii(tag.getKey())).putInt(at).putInt(tag.getValue().length);
            out.put(at, tag.getValue());
        }
        return out.array();
    }

    /** A profile's primaries, transfer, matrix and full-range flag as H.273 numbers them, if it gives them. */
    static byte @Nullable [] codes(byte[] profile) {
        ByteBuffer data = ByteBuffer.wrap(profile);
        int tags = profile.length < HEADER + 4 ? 0 : data.getInt(HEADER);
        for (int i = 0, entry = HEADER + 4; i < tags && entry <= profile.length - ENTRY; i++, entry += ENTRY) {
            int at = data.getInt(entry + 4);
            if (data.getInt(entry) == CICP && at >= 0 && at <= profile.length - 12) {
                return Arrays.copyOfRange(profile, at + 8, at + 12);
            }
        }
        return null;
    }

    private static byte[] curve(DoubleUnaryOperator toLight) {
        ByteBuffer points = ByteBuffer.allocate(4 + 2 * CURVE_POINTS);
        points.putInt(CURVE_POINTS);
        for (int i = 0; i < CURVE_POINTS; i++) {
            points.putShort((short) Math.round(0xffff * toLight.applyAsDouble(i / (CURVE_POINTS - 1.0))));
        }
        return tag("curv", points.array());
    }

    /** One record, in English, whose letters start at byte 28 of the tag. */
    private static byte[] text(String words) {
        byte[] letters = words.getBytes(UTF_16BE);
        return tag(
                "mluc",
                ByteBuffer.allocate(20 + letters.length)
                        .putInt(1)
                        .putInt(12)
                        .put(ascii("enUS"))
                        .putInt(letters.length)
                        .putInt(28)
                        .put(letters)
                        .array());
    }

    private static byte[] xyz(double... values) {
        ByteBuffer numbers = ByteBuffer.allocate(4 * values.length);
        for (double value : values) {
            numbers.putInt((int) Math.round(value * 0x10000));
        }
        return tag("XYZ ", numbers.array());
    }

    private static byte[] tag(String type, byte[] body) {
        return ByteBuffer.allocate(8 + body.length)
                .put(ascii(type))
                .putInt(0)
                .put(body)
                .array();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(ISO_8859_1);
    }
}
