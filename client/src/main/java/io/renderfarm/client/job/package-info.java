/**
 * Turns arguments, lists and job files into a checked plan: every source, every output's name, and what is already
 * done. It writes nothing.
 */
@Internal
@NullMarked
package io.renderfarm.client.job;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
