package io.renderfarm.client.job.request;

import io.renderfarm.api.Format;
import io.renderfarm.client.packed.Fingerprint;

/**
 * The two fingerprints of what decides an output. A journal's line with either shows it to be up to date.
 *
 * @param format the one that the output is expected to have; with none asked for, its source's name is all there is to go by
 * @param inFormat covers only the encoder options that act on that format, so that no other makes it out of date
 * @param inAnyFormat covers every option. It is for an output in another format, and is all that version 1 journals have.
 */
public record OutputFingerprints(Format format, long inFormat, long inAnyFormat) {
    /** Adds a fingerprint of a source, and the output's name, to those of a rendition. */
    public OutputFingerprints of(long source, String name) {
        return new OutputFingerprints(
                format,
                Fingerprint.of(Fingerprint.of(source, inFormat), name),
                Fingerprint.of(Fingerprint.of(source, inAnyFormat), name));
    }

    public boolean contains(long fingerprint) {
        return fingerprint == inFormat || fingerprint == inAnyFormat;
    }

    /** The one to record for an output that came out in this format. */
    public long madeAs(Format made) {
        return made == format ? inFormat : inAnyFormat;
    }
}
