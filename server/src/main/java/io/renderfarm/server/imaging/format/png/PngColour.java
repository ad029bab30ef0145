package io.renderfarm.server.imaging.format.png;

import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.colour.DeclaredColour;
import io.renderfarm.server.imaging.colour.Primaries;
import io.renderfarm.server.imaging.metadata.Exif;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The chunks in which a PNG declares its colours. */
final class PngColour {
    private static final Map<String, Integer> LENGTHS = Map.of("cICP", 4, "sRGB", 1, "gAMA", 4, "cHRM", 32);
    private static final double UNIT = 100_000;

    private final Map<String, ByteBuffer> chunks = new HashMap<>();

    static boolean takes(String type) {
        return LENGTHS.containsKey(type);
    }

    void add(String type, ByteBuffer body) {
        if (LENGTHS.getOrDefault(type, -1) == body.limit()) {
            chunks.putIfAbsent(type, body);
        }
    }

    /** By the precedence of PNG's third edition: cICP, iCCP, sRGB, and then gAMA with cHRM. EXIF comes last. */
    byte @Nullable [] profile(byte @Nullable [] embedded, byte @Nullable [] exif, boolean gray) {
        ByteBuffer codes = chunks.get("cICP");
        if (codes != null) {
            byte[] made = DeclaredColour.ofCodes(Bytes.u8(codes, 0), Bytes.u8(codes, 1), codes.get(3) != 0, gray);
            // Codes that are not understood give way to the next chunk.
            if (made == null || made.length > 0 || (embedded == null && chunks.size() == 1)) {
                return made;
            }
        }
        if (embedded != null || chunks.containsKey("sRGB")) {
            return embedded;
        }
        ByteBuffer gamma = chunks.get("gAMA");
        ByteBuffer chromaticities = chunks.get("cHRM");
        if (gamma == null && chromaticities == null) {
            return Exif.profile(Exif.read(exif));
        }
        return DeclaredColour.ofGamma(
                chromaticities == null ? Primaries.SRGB : primaries(chromaticities),
                gamma == null || gamma.getInt(0) == 0 ? 0 : UNIT / Bytes.u32(gamma, 0),
                gray);
    }

    private static Primaries primaries(ByteBuffer body) {
        double[] xy = new double[8];
        Arrays.setAll(xy, i -> body.getInt(4 * i) / UNIT);
        return Primaries.of(xy);
    }
}
