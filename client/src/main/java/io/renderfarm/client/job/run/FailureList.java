package io.renderfarm.client.job.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.SourceList;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** The errored sources as CSV that {@code --list} takes back, with each one's group and path under INPUT. */
final class FailureList {
    private FailureList() {}

    /**
     * Replaces the shard's list, or deletes it if no file or URL failed.
     *
     * @return the list, if there is one
     */
    public static Optional<Location> write(StateFolder state, List<Failure> failures) throws IOException {
        Location list = state.file("failures", ".csv");
        List<Failure> listed = failures.stream()
                .filter(failure -> failure.item().source().path().isPresent()
                        || failure.item().source().url().isPresent())
                .sorted(Comparator.comparing(failure -> failure.item().source().name()))
                .toList();
        if (listed.isEmpty()) {
            list.delete();
            return Optional.empty();
        }
        state.scratch()
                .draft("failures.csv")
                .publish(list, NewFile.Content.of(Csv.of(listed).getBytes(UTF_8)));
        return Optional.of(list);
    }

    /** Apart, so that a run without failures does not load the CSV library. */
    private static final class Csv {
        static String of(List<Failure> failures) throws IOException {
            StringBuilder text = new StringBuilder();
            try (CSVPrinter csv = new CSVPrinter(
                    text, CSVFormat.RFC4180.builder().setRecordSeparator('\n').get())) {
                boolean focused = failures.stream()
                        .anyMatch(failure -> !failure.item().focus().isEmpty());
                csv.printRecord(Stream.concat(
                        SourceList.columns().stream(),
                        focused ? Stream.of("reason", SourceList.FOCUS) : Stream.of("reason")));
                for (Failure failure : failures) {
                    Item item = failure.item();
                    // No cell may start as a spreadsheet's formula does: paths are absolute, and names start with ./
                    List<Object> cells = List.of(
                            item.source()
                                    .path()
                                    .map(path -> path.toAbsolutePath().toString())
                                    .orElseGet(() ->
                                            item.source().url().orElseThrow().toString()),
                            item.group(),
                            "./" + item.source().name(),
                            Printable.of(failure.reason()).replaceFirst("^(?=\\s*[=+@-])", "'"),
                            item.focus());
                    csv.printRecord(focused ? cells : cells.subList(0, cells.size() - 1));
                }
            }
            return text.toString();
        }
    }
}
