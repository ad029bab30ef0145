package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One line of a journal: an output that was written.
 *
 * @param fingerprint of the source and the rendition that made it
 * @param modified in microseconds since 1970
 * @param name its path under OUT
 */
public record Entry(long fingerprint, long size, long modified, String name, Details details) {
    private static final HexFormat HEX = HexFormat.of();
    private static final int CHECK_DIGITS = 8;

    /** With other details, but the content that was known if they have none. */
    public Entry with(Details other) {
        return new Entry(
                fingerprint, size, modified, name, other.content() != null ? other : other.with(details.content()));
    }

    /** Describes a file under OUT as it stands now. It may be gone: scripts move outputs away as they appear. */
    public static Optional<Entry> of(long fingerprint, Location out, String name) throws IOException {
        return out.resolve(name).stat().map(now -> of(fingerprint, now, name));
    }

    public static Entry of(long fingerprint, Location.Stamp stamp, String name) {
        return new Entry(fingerprint, stamp.size(), stamp.modified(), name, Details.NONE.with(stamp.version()));
    }

    /** Equal for the lines that describe one state of one file. */
    public long identity() {
        return Fingerprint.of(Fingerprint.of(size, Objects.requireNonNullElse(details.content(), modified)), name);
    }

    /** Whether a file on a disk is still the one that was written. */
    boolean isIntact(Location out) {
        try {
            return out.resolve(name)
                            .stat()
                            .filter(now -> now.size() == size && now.modified() == modified)
                            .isPresent()
                    && (details.content() == null || Details.checksum(out.resolve(name)) == details.content());
        } catch (InvalidPathException | IOException unreadableOrNotOfThisSystem) {
            return false;
        }
    }

    String toLine() {
        String escaped = name.replace("%", "%25").replace("\n", "%0A").replace("\r", "%0D");
        String fields = HEX.toHexDigits(fingerprint) + details.text() + " " + size + " " + modified + " " + escaped;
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
            String[] parts = fields[0].split(",", -1);
            return new Entry(
                    HexFormat.fromHexDigitsToLong(parts[0]),
                    Long.parseLong(fields[1]),
                    Long.parseLong(fields[2]),
                    fields[3].replace("%0A", "\n").replace("%0D", "\r").replace("%25", "%"),
                    Details.parse(parts));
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
