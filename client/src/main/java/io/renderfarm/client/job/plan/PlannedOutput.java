package io.renderfarm.client.job.plan;

import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.client.job.request.OutputFingerprints;
import io.renderfarm.client.job.request.OutputSpec;
import org.jspecify.annotations.Nullable;

/**
 * One output of an {@link Item}.
 *
 * @param expectedName its name under OUT, as far as that is known before rendering
 * @param rendition the fingerprints of its filters, format and options
 * @param existingName its name under OUT if it need not be written, and else null
 */
public record PlannedOutput(
        OutputSpec spec,
        String expectedName,
        OutputFingerprints rendition,
        @Nullable String existingName) {
    public boolean isUpToDate() {
        return existingName != null;
    }

    public boolean keepsDate() {
        return spec.encoder().has(EncoderOption.KEEP_DATES);
    }
}
