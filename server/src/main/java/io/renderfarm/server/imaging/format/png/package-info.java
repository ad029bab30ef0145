/**
 * Parses PNG, reads its ordinary kinds, and writes it. Both engines use it; a file that is rare or damaged is left to
 * the engine's own decoder.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.png;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
