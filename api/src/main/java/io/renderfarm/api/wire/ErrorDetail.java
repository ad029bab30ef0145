package io.renderfarm.api.wire;

import java.io.Serializable;

/** What code needs to know of a failure beyond its cause. Its sentence is for people, and nothing may depend on it. */
public sealed interface ErrorDetail extends Serializable {
    ErrorDetail NONE = new None();

    record None() implements ErrorDetail {}

    /** A web server refused a request with this HTTP status, and with this name for its error or an empty one. */
    record HttpStatus(int status, String code) implements ErrorDetail {}

    /** A picture or font that a filter or scene names does not exist. */
    record MissingAsset() implements ErrorDetail {}

    /** None of a text's fonts has this Unicode character. */
    record MissingLetter(int character) implements ErrorDetail {}

    /** The last lines that Blender printed. */
    record Log(String text) implements ErrorDetail {}
}
