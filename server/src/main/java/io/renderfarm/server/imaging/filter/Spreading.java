package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.picture.Step;

/** A step that carries colour outwards, so that a scene leaves room around the layer that it filters. */
public interface Spreading extends Step {
    /** How far, in pixels. */
    int reach();
}
