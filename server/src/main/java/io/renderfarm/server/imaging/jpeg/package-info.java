/**
 * Reads the coefficients of ordinary JPEG files, and writes JPEG. Both engines use it; a file that is rare or damaged is
 * left to the engine's own decoder.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.jpeg;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
