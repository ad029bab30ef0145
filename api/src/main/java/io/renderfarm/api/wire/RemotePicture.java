package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * A picture of a scene that the worker fetches, under the same rules as a source.
 *
 * @param asset as the scene names it, before its variables are filled in
 */
public record RemotePicture(Asset asset, String url) implements Serializable {}
