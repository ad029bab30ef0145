/** What client and worker must agree on about fonts: how users name them, and which face of a file a name means. */
@Internal
@NullMarked
package io.renderfarm.api.internal.font;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
