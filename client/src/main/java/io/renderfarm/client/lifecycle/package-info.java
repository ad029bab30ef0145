/**
 * A job's life: its states, what moves it from one to the next, and how it ends. {@code JobLifecycle} owns all of that,
 * for the command's jobs and for a program's. It starts no thread, does no I/O, and is given its clock.
 */
@Internal
@NullMarked
package io.renderfarm.client.lifecycle;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
