/** Reads text files as people save them, and writes text for people. Nothing here knows of pictures or farms. */
@Internal
@NullMarked
package io.renderfarm.client.text;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
