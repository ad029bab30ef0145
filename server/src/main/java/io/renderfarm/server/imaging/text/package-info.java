/** Turns text into outlines, in Java alone. Neither the machine's fonts nor Java2D's font manager take part, so every worker draws the same letters. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.text;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
