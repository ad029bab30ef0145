package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * A file that a filter or scene reads. The client finds it and sends it to each worker once.
 *
 * @param name the path as written; in a scene it may hold <code>{variables}</code>
 * @param picture true for a picture, false for a font or other data
 */
public record Asset(String name, boolean picture) implements Serializable {}
