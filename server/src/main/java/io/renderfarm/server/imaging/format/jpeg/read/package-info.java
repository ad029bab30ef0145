/**
 * Reads the coefficients of ordinary JPEG files. A file that is rare or damaged is left to the engine's own decoder.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
