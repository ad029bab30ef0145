/** The {@code renderfarm} command: one class a verb, and the options that verbs share. It parses and prints; the work is done elsewhere. */
@Internal
@NullMarked
package io.renderfarm.client.cli;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
