/** What all verbs share: their base class, their errors and exit codes, and the options that several of them take. */
@Internal
@NullMarked
package io.renderfarm.client.cli.common;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
