/** Reads the small pieces of text that users write on both sides of the wire. Colours, templates and misspelt names mean the same everywhere. */
@Internal
@NullMarked
package io.renderfarm.api.internal.text;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
