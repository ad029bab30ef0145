/** Unicode's rules from ICU, which are the same on every Java release. It is loaded on demand. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.text.icu;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
