package io.renderfarm.api.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.renderfarm.api.Format;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a format from a file's content, alike for the client's search of a folder and for a worker. */
public final class Sniffer {
    /** How much of a file {@link #bySignature} looks at. */
    public static final int SIGNATURE_BYTES = 256;

    private static final int SVG_PROLOG_BYTES = 16_384;
    private static final Map<Format, Pattern> SIGNATURES = new EnumMap<>(Format.class);

    static {
        for (Format format : Format.values()) {
            String signature = FormatTable.of(format).signature();
            if (signature != null) {
                SIGNATURES.put(format, Pattern.compile(signature, Pattern.DOTALL));
            }
        }
    }

    private Sniffer() {}

    /** Any format, SVG too. */
    public static Optional<Format> formatOf(ByteBuffer data) {
        Optional<Format> format = bySignature(data);
        return format.isEmpty() && isSvg(data) ? Optional.of(Format.SVG) : format;
    }

    /** The formats whose files start with fixed bytes, which are all but SVG. */
    public static Optional<Format> bySignature(ByteBuffer data) {
        String start = start(data, SIGNATURE_BYTES);
        // Brands count only inside the box that lists them.
        String box = start.startsWith("ftyp", 4) ? start(data, Math.min(data.getInt(0), SIGNATURE_BYTES)) : "";
        for (Map.Entry<Format, Pattern> format : SIGNATURES.entrySet()) {
            if (format.getValue().matcher(box.length() > 8 ? box : start).lookingAt()) {
                return Optional.of(format.getKey());
            }
        }
        return Optional.empty();
    }

    /** Whether the first element is {@code svg}. Dropping zero bytes lets UTF-16 pass for ASCII. */
    private static boolean isSvg(ByteBuffer data) {
        String prolog = "\\s|<\\?.*?\\?>|<!--.*?-->|<!DOCTYPE[^>\\[]*+(?:\\[.*?])?\\s*>";
        return Pattern.compile("[\\x80-\\xff]{0,3}(?>" + prolog + ")*+<(?:\\w+:)?svg[\\s>/]", Pattern.DOTALL)
                .matcher(start(data, SVG_PROLOG_BYTES).replace("\0", ""))
                .lookingAt();
    }

    private static String start(ByteBuffer data, int most) {
        byte[] bytes = new byte[Math.max(0, Math.min(data.limit(), most))];
        data.get(0, bytes);
        return new String(bytes, ISO_8859_1);
    }
}
