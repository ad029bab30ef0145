package io.renderfarm.client.job.journal;

import io.renderfarm.api.wire.Look;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * What a line of version 2 adds.
 *
 * @param asker a fingerprint of the INPUT, list, job file or scene that asked for the output; 0 if that is not known
 * @param source a fingerprint of where its source is
 * @param width 0 if it is not known, as is then the height
 * @param content the checksum of a file that bears its source's time, as that time does not tell one content from
 *     another; or the version of an object in a bucket
 */
public record Details(
        long asker,
        long source,
        int width,
        int height,
        @Nullable Long content,
        @Nullable Look look) {
    /** All that a line of version 1 has. */
    public static final Details NONE = new Details(0, 0, 0, 0, null, null);

    private static final HexFormat HEX = HexFormat.of();

    /** For a file of which only the job is known. */
    public static Details of(long asker) {
        return new Details(asker, 0, 0, 0, null, null);
    }

    public Details askedBy(long otherAsker, long otherSource) {
        return new Details(otherAsker, otherSource, width, height, content, look);
    }

    Details with(@Nullable Long otherContent) {
        return new Details(asker, source, width, height, otherContent, look);
    }

    /** The parts that follow the fingerprint, each after a comma. */
    String text() {
        if (asker == 0 && source == 0 && content == null) {
            return "";
        }
        StringBuilder text = new StringBuilder(64);
        text.append(',').append(HEX.toHexDigits(asker)).append(',').append(HEX.toHexDigits(source));
        text.append(',').append(width).append(',').append(height).append(',');
        if (content != null) {
            text.append(HEX.toHexDigits(content));
        }
        if (look != null) {
            text.append(',').append(look.sourceWidth()).append(',').append(look.sourceHeight());
            text.append(',')
                    .append(HEX.toHexDigits(look.colour()))
                    .append(',')
                    .append(look.thumbhash().replaceAll("[^\\w+/=]", ""));
        }
        return text.toString();
    }

    /** Takes the fingerprint and those parts. Throws IllegalArgumentException if they are damaged. */
    static Details parse(String[] parts) {
        if (parts.length == 1) {
            return NONE;
        } else if (parts.length != 6 && parts.length != 10) {
            throw new IllegalArgumentException(parts.length + " parts");
        }
        return new Details(
                HexFormat.fromHexDigitsToLong(parts[1]),
                HexFormat.fromHexDigitsToLong(parts[2]),
                Integer.parseInt(parts[3]),
                Integer.parseInt(parts[4]),
                parts[5].isEmpty() ? null : HexFormat.fromHexDigitsToLong(parts[5]),
                parts.length == 6
                        ? null
                        : new Look(
                                Integer.parseInt(parts[6]),
                                Integer.parseInt(parts[7]),
                                HexFormat.fromHexDigits(parts[8]),
                                parts[9]));
    }
}
