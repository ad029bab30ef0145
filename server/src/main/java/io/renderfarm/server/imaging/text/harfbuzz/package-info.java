/** A thin binding of HarfBuzz, which shapes text and draws glyphs. The libraries are those that LWJGL builds. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.text.harfbuzz;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
