package io.renderfarm.client.job.request;

import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.tracker.RefusedException;
import java.io.IOException;
import java.util.List;

/** The outputs of a job whose sources do not exist yet, so that a misspelt filter is found tonight and not at its turn. */
public final class Forecheck {
    private final List<OutputSpec> specs;

    Forecheck(List<OutputSpec> specs) {
        this.specs = specs;
    }

    /** Has workers check the filters and formats. A file that a filter reads may be missing: another job may make it. */
    public void check(Abilities farm) throws BadJobException, IOException {
        Abilities.Checker lenient = rendition -> {
            try {
                return farm.checker().check(rendition);
            } catch (RefusedException e) {
                if (e.getCause() instanceof RenderException failure
                        && failure.detail() instanceof ErrorDetail.MissingAsset) {
                    return List.of();
                }
                throw e;
            }
        };
        for (OutputSpec spec : specs) {
            spec.check(new Abilities(lenient, farm.readable(), farm.writable()));
        }
    }
}
