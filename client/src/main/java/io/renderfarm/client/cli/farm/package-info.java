/** The verbs that run, inspect and set up a farm, with one class for each. */
@Internal
@NullMarked
package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
