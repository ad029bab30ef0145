/** The values that a program names when it asks for a picture: filters, formats, engines and status flags. */
@NullMarked
package io.renderfarm.api;

import org.jspecify.annotations.NullMarked;
