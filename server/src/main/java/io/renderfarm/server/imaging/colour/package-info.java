/**
 * What samples mean as light. Every way in which a file declares its colours becomes an ICC profile here, so that
 * decoders know only that one; HDR and inks without a profile have formulas of their own.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.colour;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
