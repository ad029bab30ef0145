package io.renderfarm.server.imaging.picture;

import io.renderfarm.api.wire.RenderException;
import java.util.Map;

/** What a step or a scene may ask for while it runs. Its answers are the same on every worker, whatever the engine. */
public interface StepContext {
    /** What <code>{name}</code> stands for in text. */
    Map<String, String> variables();

    /** Whether a file of this name came with the task. */
    boolean has(String name);

    /** The content hash of a file named in {@link Step#assets()}: the key for anything cached from it. */
    String hash(String name) throws RenderException;

    /** That file's content. */
    byte[] file(String name) throws RenderException;

    /** That file as a picture, decoded once and then cached. */
    Picture picture(String name) throws RenderException;

    /** That picture resampled to a size, and cached. */
    Picture picture(String name, Size size) throws RenderException;

    /** Resamples with Lanczos, weighting by alpha. */
    Picture scale(Picture picture, ScalingStep.Plan plan);
}
