/**
 * What an engine and a decoder are, and the work that decoders share: samples to sRGB, and frames on a canvas. An
 * engine itself only turns a file into rows of samples, and a picture into a file.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
