package io.renderfarm.server.imaging.filter;

import static java.util.Objects.requireNonNull;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.StepContext;
import io.renderfarm.server.imaging.resample.Lanczos;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** A step's surroundings with pictures and files held in memory, and the real resampler. */
public final class FakeContext implements StepContext {
    public final Map<String, String> variables = new HashMap<>();
    public final Map<String, Picture> pictures = new HashMap<>();
    public final Map<String, byte[]> files = new HashMap<>();

    @Override
    public Map<String, String> variables() {
        return variables;
    }

    @Override
    public boolean has(String name) {
        return files.containsKey(name) || pictures.containsKey(name);
    }

    @Override
    public String hash(String name) {
        return Integer.toString(Arrays.hashCode(file(name)));
    }

    @Override
    public byte[] file(String name) {
        return requireNonNull(files.get(name), name);
    }

    @Override
    public Picture picture(String name) {
        return requireNonNull(pictures.get(name), name);
    }

    @Override
    public Picture picture(String name, Size size) {
        return scale(picture(name), new ScalingStep.Plan(size, 0, 0, size));
    }

    @Override
    public Picture scale(Picture picture, ScalingStep.Plan plan) {
        return Lanczos.scale(picture, plan);
    }
}
