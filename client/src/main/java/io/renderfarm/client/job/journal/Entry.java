package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.Location;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One line of a journal: an output that was written, or was about to get its name.
 *
 * @param fingerprint of the source's place, size and time, and of the rendition
 * @param modified in microseconds since 1970
 * @param name its path under OUT
 * @param provenance null in a line of an earlier release
 */
public record Entry(
        long fingerprint,
        long size,
        long modified,
        String name,
        Details details,
        @Nullable Provenance provenance) {
    private static final HexFormat HEX = HexFormat.of();
    private static final int CHECK_DIGITS = 8;

    /** Of a file with this stamp. Its version, if it has one, becomes the details' content. */
    public static Entry of(
            long fingerprint, Location.Stamp stamp, String name, Details details, @Nullable Provenance provenance) {
        Details known = stamp.version() == null ? details : details.with(stamp.version());
        return new Entry(fingerprint, stamp.size(), stamp.modified(), name, known, provenance);
    }

    /** The same file, as another job or another state of the source asks for it. */
    public Entry askedAs(long otherFingerprint, Details otherDetails, @Nullable Provenance otherProvenance) {
        return new Entry(otherFingerprint, size, modified, name, otherDetails, otherProvenance);
    }

    /** The checksum of the file, if the line has it. */
    public @Nullable Long checksum() {
        return provenance == null ? null : provenance.checksum();
    }

    /** Its source's path under INPUT, if the line has that. */
    public Optional<String> sourceName() {
        return provenance == null || provenance.sourceName().isEmpty()
                ? Optional.empty()
                : Optional.of(provenance.sourceName());
    }

    /** What its source held, if the line has that. */
    public Provenance.@Nullable SourceContent sourceContent() {
        return provenance == null ? null : provenance.source();
    }

    /** Equal for the lines that say the same of one state of one file, whatever their source's time. */
    long statement() {
        long file = Fingerprint.of(Fingerprint.of(size, Objects.requireNonNullElse(details.content(), modified)), name);
        return Fingerprint.of(
                Fingerprint.of(file, provenance == null ? fingerprint : provenance.recipe()), details.text());
    }

    static String escape(String text) {
        return text.replace("%", "%25").replace("\n", "%0A").replace("\r", "%0D");
    }

    static String unescape(String text) {
        return text.indexOf('%') < 0
                ? text
                : text.replace("%0A", "\n").replace("%0D", "\r").replace("%25", "%");
    }

    String toLine() {
        String fields = HEX.toHexDigits(fingerprint) + details.text()
                + (provenance == null ? "" : ";" + provenance.text())
                + " " + size + " " + modified + " " + escape(name);
        return check(fields) + " " + fields + "\n";
    }

    /** Reads a line without its line feed; null if it is torn or damaged. */
    static @Nullable Entry parse(String line) {
        if (line.length() <= CHECK_DIGITS) {
            return null;
        }
        String rest = line.substring(CHECK_DIGITS + 1);
        String[] fields = rest.split(" ", 4);
        if (fields.length < 4 || !line.startsWith(check(rest))) {
            return null;
        }
        try {
            int end = fields[0].indexOf(';');
            String[] parts = (end < 0 ? fields[0] : fields[0].substring(0, end)).split(",", -1);
            return new Entry(
                    HexFormat.fromHexDigitsToLong(parts[0]),
                    Long.parseLong(fields[1]),
                    Long.parseLong(fields[2]),
                    unescape(fields[3]),
                    Details.parse(parts),
                    end < 0 ? null : Provenance.parse(fields[0].substring(end + 1)));
        } catch (IllegalArgumentException notANumber) {
            return null;
        }
    }

    private static String check(String fields) {
        CRC32 crc = new CRC32();
        crc.update(fields.getBytes(UTF_8));
        return HEX.toHexDigits((int) crc.getValue());
    }
}
