/** What a jar implements to add a filter to the workers that have it. Start at {@link io.renderfarm.api.plugin.FilterPlugin}. */
@NullMarked
package io.renderfarm.api.plugin;

import org.jspecify.annotations.NullMarked;
