/**
 * What an engine is, and the work that both engines share: samples to sRGB, animation frames and GIF decoding. An
 * engine itself only turns a file into rows of samples, and a picture into a file.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
