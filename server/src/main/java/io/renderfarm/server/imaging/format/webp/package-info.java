/** WebP's chunks, and the playing and writing of its animations. The engines read and write each still picture. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.webp;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
