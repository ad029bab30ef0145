/** JSON objects, and a job's summary as one, which is how scripts get it and how it is stored. */
@Internal
@NullMarked
package io.renderfarm.api.internal.json;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
