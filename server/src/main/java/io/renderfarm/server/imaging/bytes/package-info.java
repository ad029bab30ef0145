/** Reads numbers and text from a file's bytes, for the parsers of formats and of metadata alike. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.bytes;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
