package io.renderfarm.client.cli;

import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.text.HeaderFile;
import io.renderfarm.client.tracker.TrackerBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code submit} has its URLs fetched. */
final class UrlOptions {
    @Option(
            names = "--header",
            paramLabel = "HEADER",
            description =
                    "Send 'Name: value' to each URL's own server, '[HOST] Name: value' only to that one, or with @FILE each line of that file. May be repeated.")
    private List<String> written = new ArrayList<>();

    @Option(
            names = "--connections",
            paramLabel = "N",
            description = "How many URLs of one host each worker downloads at once. Default: 32.")
    private @Nullable Integer connections;

    /** Kept, as a file of them may be a pipe, which can be read only once. */
    private @Nullable List<UrlAccess.Header> headers;

    void applyTo(TrackerBuilder builder) {
        if (headers == null) {
            headers = new ArrayList<>();
            for (String text : written) {
                headers.addAll(CliException.parse("--header", text, UrlOptions::read));
            }
        }
        for (UrlAccess.Header header : headers) {
            builder.header(header.label(), header.value());
        }
        if (connections != null) {
            if (connections < 1 || connections > UrlAccess.MOST_CONNECTIONS) {
                throw CliException.usage("--connections must be from 1 to " + UrlAccess.MOST_CONNECTIONS);
            }
            builder.connections(connections);
        }
    }

    private static List<UrlAccess.Header> read(String text) {
        try {
            return text.startsWith("@") ? HeaderFile.read(Path.of(text.substring(1))) : List.of(HeaderFile.parse(text));
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }
}
