/** The remote interfaces and the immutable records that they carry. Nothing here holds code that a peer chose. */
@Internal
@NullMarked
package io.renderfarm.api.wire;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
