package io.renderfarm.server.imaging.picture;

import io.renderfarm.api.wire.RenderException;

/** A step that only scales and then cuts, so that at the head of a chain the engine does it while decoding. */
public interface ScalingStep extends Step {
    /** Scale the whole picture to {@code scaled}, then keep {@code kept} from {@code (x, y)}. */
    record Plan(Size scaled, int x, int y, Size kept) {
        /** Scales to a size and keeps all of it. */
        public static Plan whole(Size size) {
            return new Plan(size, 0, 0, size);
        }

        public Geometry geometry() {
            return Geometry.placing(scaled, -x, -y, kept);
        }
    }

    Plan plan(Size input) throws RenderException;

    @Override
    default Size outputSize(Size input) throws RenderException {
        return plan(input).kept();
    }

    @Override
    default Geometry geometry(Size input) throws RenderException {
        return plan(input).geometry();
    }

    @Override
    default Picture apply(Picture input, StepContext context) throws RenderException {
        return context.scale(input, plan(input.size()));
    }
}
