/**
 * What every format's parser gives: a file's size, profile, metadata and frames, without a pixel decoded, or the words
 * for its damage. Both engines start from it, so they agree on every header, and limits apply before native code runs.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.container;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
