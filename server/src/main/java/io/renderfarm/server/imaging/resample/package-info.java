/**
 * Lanczos resampling of pixels, and of a JPEG's coefficients without decoding them first. It is all integer arithmetic
 * on whole rows, so it gives the same result on every processor.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.resample;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
