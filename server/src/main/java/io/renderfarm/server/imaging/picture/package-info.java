/** The upright 8-bit sRGB picture that filters and scenes work on, and the steps that a chain is made of. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.picture;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
