package io.renderfarm.client.job.source;

import io.renderfarm.client.packed.Fingerprint;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.TimeUnit;

/**
 * What a search saw of a source without reading it.
 *
 * @param stamp a fingerprint of its place and name, and of its size and time or whatever else changes with it
 * @param bytes 0 if it is not known
 * @param modified of a file, in microseconds since 1970; else 0
 * @param mark tells it from another source with the same stamp: a file's number on its disk, a remote file's version, or
 *     a fingerprint of a frame's data row; else 0
 */
public record SourceState(long stamp, long bytes, long modified, long mark) {
    /** Of a URL, or of a source that cannot be found. */
    static SourceState unseen(long stamp) {
        return new SourceState(stamp, 0, 0, 0);
    }

    /** The device's number is left out of the mark, as it may differ after every start of the machine. */
    static SourceState ofFile(long placeAndName, BasicFileAttributes file) {
        String key = String.valueOf(file.fileKey());
        return new SourceState(
                Fingerprint.of(placeAndName, file),
                file.size(),
                file.lastModifiedTime().to(TimeUnit.MICROSECONDS),
                Fingerprint.of(key.substring(key.indexOf(',') + 1)) >>> Integer.SIZE);
    }

    SourceState narrowedTo(String part) {
        return new SourceState(Fingerprint.of(stamp, part), bytes, modified, mark);
    }
}
