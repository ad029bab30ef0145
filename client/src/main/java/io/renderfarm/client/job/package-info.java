/**
 * A job of the command line, in the order of its packages: request, source, out, plan and run. This one holds what all
 * of them use.
 */
@Internal
@NullMarked
package io.renderfarm.client.job;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
