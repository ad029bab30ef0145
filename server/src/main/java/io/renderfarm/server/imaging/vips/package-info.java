/**
 * The {@code vips} engine: the codecs of the system's libvips, reached through JNA. libvips is handed only bytes in memory, never a file name.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.vips;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
