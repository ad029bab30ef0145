/** Encodes QR codes with ZXing. It is loaded on demand. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.scene.zxing;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
