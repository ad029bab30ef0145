/**
 * What the farm is doing, as the registry last heard it. It holds the view that the terminal and the dashboard share,
 * and its table and JSON forms.
 */
@Internal
@NullMarked
package io.renderfarm.client.watch.status;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
