package io.renderfarm.client.job.journal;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * What a line of version 3 adds, so that content can decide when a time or a path differs.
 *
 * @param recipe a fingerprint of the source's name, the rendition and the output's name, with no time or place in it
 * @param sourceName the source's path under INPUT, or empty
 * @param sourceMark tells apart two sources of one size and time, as a file's number on its disk does
 * @param source the source's content, if that is known
 * @param checksum of the output, if that is known
 */
public record Provenance(
        long recipe,
        String sourceName,
        long sourceMark,
        @Nullable SourceContent source,
        @Nullable Long checksum) {
    private static final HexFormat HEX = HexFormat.of();

    /** What a source held. */
    public record SourceContent(long bytes, long checksum) {}

    /** The parts, with commas between them. The name comes last, as it may hold commas itself. */
    String text() {
        return HEX.toHexDigits(recipe) + "," + Long.toHexString(sourceMark) + ","
                + (source == null ? "," : source.bytes() + "," + Long.toHexString(source.checksum())) + ","
                + (checksum == null ? "" : Long.toHexString(checksum)) + ","
                + Entry.escape(sourceName).replace(" ", "%20");
    }

    /** Throws IllegalArgumentException if the text is damaged. */
    static Provenance parse(String text) {
        String[] parts = text.split(",", 6);
        if (parts.length < 6) {
            throw new IllegalArgumentException(parts.length + " parts");
        }
        return new Provenance(
                HexFormat.fromHexDigitsToLong(parts[0]),
                Entry.unescape(parts[5].replace("%20", " ")),
                HexFormat.fromHexDigitsToLong(parts[1]),
                parts[2].isEmpty()
                        ? null
                        : new SourceContent(Long.parseLong(parts[2]), HexFormat.fromHexDigitsToLong(parts[3])),
                parts[4].isEmpty() ? null : HexFormat.fromHexDigitsToLong(parts[4]));
    }
}
