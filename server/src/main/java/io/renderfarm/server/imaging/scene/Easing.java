package io.renderfarm.server.imaging.scene;

/** The pace of a change between two keyframes. */
enum Easing {
    LINEAR,
    IN,
    OUT,
    IN_OUT,
    BACK,
    BOUNCE,
    HOLD;

    /** The share of the way that is covered after a share of the time. {@code StrictMath} makes all workers agree. */
    double apply(double time) {
        return switch (this) {
            case LINEAR -> time;
            case IN -> time * time;
            case OUT -> time * (2 - time);
            case IN_OUT -> (1 - StrictMath.cos(Math.PI * time)) / 2;
            case BACK -> 1 + (time - 1) * (time - 1) * (2.7 * time - 1);
            case BOUNCE -> 1 - Math.abs(StrictMath.cos(3.5 * Math.PI * time * time)) * (1 - time) * (1 - time);
            case HOLD -> 0;
        };
    }
}
