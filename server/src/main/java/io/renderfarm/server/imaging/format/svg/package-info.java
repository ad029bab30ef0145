/** Prepares an SVG for libvips, which draws it. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.svg;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
