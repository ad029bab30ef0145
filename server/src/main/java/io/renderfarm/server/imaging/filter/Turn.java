package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;

/** Mirrors a picture, or turns it by quarters, so that every pixel stays as it is. */
record Turn(Orientation how) implements Step {
    static final FilterType FLIP =
            FilterType.of("Mirrors top to bottom.", "flip", arguments -> new Turn(Orientation.FLIPPED));
    static final FilterType FLOP =
            FilterType.of("Mirrors left to right.", "flop", arguments -> new Turn(Orientation.MIRRORED));

    @Override
    public Size outputSize(Size input) {
        return how.turn(input);
    }

    @Override
    public Geometry geometry(Size input) {
        return how.geometry();
    }

    @Override
    public Picture apply(Picture input, StepContext context) {
        return how.turn(input);
    }
}
