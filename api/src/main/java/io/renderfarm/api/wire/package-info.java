/** The remote interfaces and the immutable records that they carry. Nothing here holds code that a peer chose. */
@Internal
@NullMarked
package io.renderfarm.api.wire;

import org.jspecify.annotations.NullMarked;
