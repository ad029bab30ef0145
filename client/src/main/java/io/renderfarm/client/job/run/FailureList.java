package io.renderfarm.client.job.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.SourceList;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.store.Location;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** The errored sources as CSV that {@code --list} takes back, with each one's group and path under INPUT. */
final class FailureList {
    private FailureList() {}

    /**
     * Replaces the shard's list, or deletes it if no file or URL failed. A list with a URL that may hold a secret is for
     * its owner alone. A store without file modes may be public, so there the secrets are hidden.
     *
     * @param failures in the order of their names. They may be millions, so they are never all held.
     * @return the list, if there is one
     */
    public static Optional<Location> write(StateFolder state, List<Failure> failures) throws IOException {
        Location list = state.file("failures", ".csv");
        boolean any = false;
        boolean focused = false;
        boolean secret = false;
        for (Failure failure : failures) {
            Item item = failure.item();
            any |= isListed(item);
            focused |= isListed(item) && !item.focus().isEmpty();
            secret |= item.source()
                    .url()
                    .filter(url -> url.getRawQuery() != null || Secrets.holds(url.toString()))
                    .isPresent();
        }
        if (!any) {
            list.delete();
            return Optional.empty();
        }
        state.scratch()
                .draft("failures.csv")
                .publish(list, new Csv(failures, focused, secret && list.file().isPresent()));
        return Optional.of(list);
    }

    private static boolean isListed(Item item) {
        return item.source().path().isPresent() || item.source().url().isPresent();
    }

    /** Apart, so that a run without failures does not load the CSV library. */
    private record Csv(List<Failure> failures, boolean focused, boolean isPrivate) implements NewFile.Content {
        @Override
        public void writeTo(OutputStream out) throws IOException {
            CSVPrinter csv = new CSVPrinter(
                    new BufferedWriter(new OutputStreamWriter(out, UTF_8)),
                    CSVFormat.RFC4180.builder().setRecordSeparator('\n').get());
            csv.printRecord(Stream.concat(
                    SourceList.columns().stream(),
                    focused ? Stream.of("reason", SourceList.FOCUS) : Stream.of("reason")));
            for (Failure failure : failures) {
                Item item = failure.item();
                if (isListed(item)) {
                    // No cell may start as a spreadsheet's formula does: paths are absolute, and names start with ./
                    List<Object> cells = List.of(
                            source(item),
                            item.group(),
                            "./" + item.source().name(),
                            Printable.of(failure.reason()).replaceFirst("^(?=\\s*[=+@-])", "'"),
                            item.focus());
                    csv.printRecord(focused ? cells : cells.subList(0, cells.size() - 1));
                }
            }
            csv.flush();
        }

        private String source(Item item) {
            return item.source()
                    .path()
                    .map(path -> path.toAbsolutePath().toString())
                    .or(() -> item.source().url().map(URI::toString).filter(url -> isPrivate && Secrets.holds(url)))
                    .orElseGet(item::origin);
        }
    }
}
