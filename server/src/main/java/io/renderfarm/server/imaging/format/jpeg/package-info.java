/**
 * The structure of a JPEG file: its segments, its scans and the verdict on its damage. Our decoder is in {@code read}
 * and our encoder in {@code write}, and both engines use them.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.jpeg;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
