/** What each picture format can hold, and how its files are told from others. */
@Internal
@NullMarked
package io.renderfarm.api.internal.format;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
