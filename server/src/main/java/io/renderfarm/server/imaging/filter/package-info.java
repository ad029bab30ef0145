/** The filters, one class each, and the catalogue that turns their descriptions into steps. A new filter is a class here and its entry in {@code BuiltIn}. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
