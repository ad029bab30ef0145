/**
 * What a job keeps under {@code OUT/.renderfarm}, so that running it again does only what is missing. It knows files
 * and fingerprints, and nothing of pictures.
 */
@Internal
@NullMarked
package io.renderfarm.client.job.journal;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
