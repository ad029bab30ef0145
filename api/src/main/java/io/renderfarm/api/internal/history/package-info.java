/** A job's summary as a line of JSON, which is how the registry and a user's machine store it. */
@Internal
@NullMarked
package io.renderfarm.api.internal.history;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
