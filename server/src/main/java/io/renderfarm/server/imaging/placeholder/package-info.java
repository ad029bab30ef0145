/** What stands in for a picture while it loads: its dominant colour and its ThumbHash. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.placeholder;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
