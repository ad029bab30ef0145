package io.renderfarm.client.job.request;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.text.HeaderFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a job file's {@code headers} and {@code connections}. */
final class UrlKeys {
    private UrlKeys() {}

    /** {@code folder} is what a file of headers is relative to. */
    static UrlAccess read(@Nullable Yaml headers, @Nullable Yaml connections, Path folder) throws RenderException {
        List<UrlAccess.Header> all = new ArrayList<>();
        for (Yaml element : headers == null ? List.<Yaml>of() : headers.elements()) {
            try {
                if (element.isMapping()) {
                    for (Map.Entry<String, Yaml.Entry> entry : element.entries().entrySet()) {
                        all.add(HeaderFile.parse(
                                entry.getKey() + ":" + entry.getValue().value().text()));
                    }
                } else if (element.text().startsWith("@")) {
                    all.addAll(HeaderFile.read(folder.resolve(element.text().substring(1))));
                } else {
                    all.add(HeaderFile.parse(element.text()));
                }
            } catch (IllegalArgumentException | IOException e) {
                throw element.error(Reasons.of(e));
            }
        }
        if (connections == null) {
            return new UrlAccess(all, UrlAccess.DEFAULT.connections());
        }
        try {
            return new UrlAccess(all, JobFile.integer(connections));
        } catch (IllegalArgumentException e) {
            throw connections.error(Reasons.of(e));
        }
    }
}
