/** Parses, decodes and writes GIF, for both engines. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.gif;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
