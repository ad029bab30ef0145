package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.SourceList;
import io.renderfarm.client.job.journal.StateFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** The errored sources as CSV that {@code --list} takes back, with each one's group and path under INPUT. */
public final class FailureList {
    private FailureList() {}

    /**
     * Replaces the shard's list, or deletes it if no file or URL failed.
     *
     * @return the list, if there is one
     */
    public static Optional<Path> write(StateFolder state, List<Failure> failures) throws IOException {
        Path list = state.file("failures", ".csv");
        List<Failure> listed = failures.stream()
                .filter(failure -> failure.item().source().path().isPresent()
                        || failure.item().source().url().isPresent())
                .sorted(Comparator.comparing(failure -> failure.item().source().name()))
                .toList();
        if (listed.isEmpty()) {
            Files.deleteIfExists(list);
            return Optional.empty();
        }
        Path fresh = state.scratch().resolve("failures.csv");
        Files.writeString(fresh, Csv.of(listed));
        Files.move(fresh, list, StandardCopyOption.ATOMIC_MOVE);
        return Optional.of(list);
    }

    /** Apart, so that a run without failures does not load the CSV library. */
    private static final class Csv {
        static String of(List<Failure> failures) throws IOException {
            StringBuilder text = new StringBuilder();
            try (CSVPrinter csv = new CSVPrinter(
                    text, CSVFormat.RFC4180.builder().setRecordSeparator('\n').get())) {
                csv.printRecord(SourceList.SOURCE, SourceList.GROUP, SourceList.NAME, "reason");
                for (Failure failure : failures) {
                    Item item = failure.item();
                    // No cell may start as a spreadsheet's formula does: paths are absolute, and names start with ./
                    csv.printRecord(
                            item.source()
                                    .path()
                                    .map(path -> path.toAbsolutePath().toString())
                                    .orElseGet(item::origin),
                            item.group(),
                            "./" + item.source().name(),
                            Printable.of(failure.reason()).replaceFirst("^(?=\\s*[=+@-])", "'"));
                }
            }
            return text.toString();
        }
    }
}
