/**
 * This user's jobs on this machine: a folder for each, through which other processes list, steer and resume it, and the
 * background process of a detached one. There is no server; a job is alive for as long as it holds its lock.
 */
@Internal
@NullMarked
package io.renderfarm.client.local;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
