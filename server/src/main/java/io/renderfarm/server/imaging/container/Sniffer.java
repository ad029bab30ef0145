package io.renderfarm.server.imaging.container;

import static io.renderfarm.server.imaging.container.Bytes.has;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a format from a file's first bytes. Whatever it does not know reaches no decoder. */
final class Sniffer {
    private static final int SVG_PROLOG_BYTES = 16_384;
    private static final Set<Integer> BMP_HEADER_SIZES = Set.of(12, 16, 40, 52, 56, 64, 108, 124);

    private Sniffer() {}

    static Format formatOf(ByteBuffer data) throws RenderException {
        if (has(data, 0, "\377\330\377")) {
            return Format.JPEG;
        } else if (has(data, 0, "\211PNG\r\n\032\n")) {
            return Format.PNG;
        } else if (has(data, 0, "GIF87a") || has(data, 0, "GIF89a")) {
            return Format.GIF;
        } else if (has(data, 0, "RIFF") && has(data, 8, "WEBP")) {
            return Format.WEBP;
        } else if (has(data, 0, "II*\0") || has(data, 0, "MM\0*") || has(data, 0, "II+\0") || has(data, 0, "MM\0+")) {
            return Format.TIFF;
        } else if (has(data, 0, "BM")
                && data.limit() >= 18
                && BMP_HEADER_SIZES.contains(Bytes.littleEndian(data).getInt(14))) {
            return Format.BMP;
        } else if (hasBrand(data, "avif", "avis")) {
            return Format.AVIF;
        } else if (hasBrand(data, "heic", "heix", "hevc", "heim", "heis", "mif1", "msf1")) {
            return Format.HEIC;
        } else if (isSvg(data)) {
            return Format.SVG;
        }
        throw new RenderException(
                Cause.BAD_INPUT,
                data.limit() == 0
                        ? "the file is empty"
                        : "not a picture: its content is not JPEG, PNG, GIF, WebP, TIFF, BMP, HEIC, AVIF or SVG");
    }

    private static boolean hasBrand(ByteBuffer data, String... brands) {
        int end = has(data, 4, "ftyp") ? Math.min(data.getInt(0), 256) : 0;
        for (int at = 8; at < end; at += 4) {
            for (String brand : brands) {
                if (has(data, at, brand)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether the first element is {@code svg}. Dropping zero bytes lets UTF-16 pass for ASCII. */
    static boolean isSvg(ByteBuffer data) {
        String start =
                Bytes.text(data, 0, Math.min(data.limit(), SVG_PROLOG_BYTES)).replace("\0", "");
        String prolog = "\\s|<\\?.*?\\?>|<!--.*?-->|<!DOCTYPE[^>\\[]*+(?:\\[.*?])?\\s*>";
        return Pattern.compile("[\\x80-\\xff]{0,3}(?>" + prolog + ")*+<(?:\\w+:)?svg[\\s>/]", Pattern.DOTALL)
                .matcher(start)
                .lookingAt();
    }
}
