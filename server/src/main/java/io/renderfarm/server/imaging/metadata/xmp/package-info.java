/**
 * Edits a source's XMP so that it is true of an output. It is used only when metadata is kept, so other jobs never load
 * an XML parser.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.metadata.xmp;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
