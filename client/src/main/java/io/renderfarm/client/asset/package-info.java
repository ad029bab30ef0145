/** Finds the pictures and fonts that filters and scenes name, among them the fonts installed on this machine. */
@Internal
@NullMarked
package io.renderfarm.client.asset;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
