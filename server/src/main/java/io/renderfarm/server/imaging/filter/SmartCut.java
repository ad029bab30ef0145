package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.internal.format.FocalPoint;
import io.renderfarm.api.internal.format.SourceVariable;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** The gravity {@code smart}: cuts around the source's focal point if it has one, and else around its subject. */
final class SmartCut implements Step {
    /** A gravity, or empty for {@code smart}. */
    static final Parameter<Optional<Gravity>> GRAVITY = Parameter.<Optional<Gravity>>of(
                    "gravity",
                    Gravity.EXPECTS + ", or smart",
                    text -> text.equalsIgnoreCase("smart") ? Optional.empty() : Optional.of(Gravity.parse(text)))
            .orElse("centre");

    /** How much of a picture is kept. */
    interface Keeping {
        Size of(Size input) throws RenderException;
    }

    private final Keeping keeping;

    /** An animation's frames come with one context, and are all cut where the first is. An entry goes with its task. */
    private final Map<StepContext, FocalPoint> centres = Collections.synchronizedMap(new WeakHashMap<>());

    SmartCut(Keeping keeping) {
        this.keeping = keeping;
    }

    @Override
    public Size outputSize(Size input) throws RenderException {
        return keeping.of(input);
    }

    @Override
    public @Nullable Geometry geometry(Size input) {
        return null;
    }

    @Override
    public Picture apply(Picture input, StepContext context) throws RenderException {
        Size kept = keeping.of(input.size());
        if (kept.equals(input.size())) {
            return input;
        }
        String given = context.variables().get(SourceVariable.FOCUS.key);
        FocalPoint centre = centres.get(context);
        if (centre == null) {
            centre = given != null ? FocalPoint.parse(given) : Subject.centre(input, kept, context);
            centres.put(context, centre);
        }
        return input.crop(
                start(centre.across(), input.width(), kept.width()),
                start(centre.down(), input.height(), kept.height()),
                kept);
    }

    private static int start(double centre, int whole, int kept) {
        return (int) Math.max(0, Math.min(whole - kept, Math.round(centre * whole - kept / 2.0 - 0.01)));
    }
}
