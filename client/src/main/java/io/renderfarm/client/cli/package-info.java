/**
 * The {@code renderfarm} command's entry point, and the verbs that start and control jobs, with one class for each. They
 * parse and print; the work is done elsewhere.
 */
@Internal
@NullMarked
package io.renderfarm.client.cli;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
