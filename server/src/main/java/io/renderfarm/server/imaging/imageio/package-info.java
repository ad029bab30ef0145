/**
 * The {@code java} engine: ImageIO's readers and writers, with those of TwelveMonkeys for TIFF and WebP. It needs
 * nothing but a JDK.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
