/**
 * The structure of picture files: sizes, profiles, metadata and frames, without a pixel decoded. Both engines start
 * from it, so they agree on every header and on which files are cut short, and limits apply before native code runs.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.container;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
