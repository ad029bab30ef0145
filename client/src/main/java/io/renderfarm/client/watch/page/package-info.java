/**
 * What the dashboard and the report share: one look, a few script helpers, and the joining of both into a page. A page
 * holds all that it needs, and its policy lets no other script or style run.
 */
@Internal
@NullMarked
package io.renderfarm.client.watch.page;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
