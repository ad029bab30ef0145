package io.renderfarm.server.registry;

import static io.renderfarm.api.wire.JobSummary.State.ENDED;
import static io.renderfarm.api.wire.JobSummary.State.RUNNING;
import static io.renderfarm.server.registry.JobBookTest.job;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.JobStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryFileTest {
    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void name() {
        file = folder.resolve("state/history.jsonl");
    }

    private static void end(HistoryKeeper keeper, String... jobs) {
        for (String id : jobs) {
            keeper.book.record(JobStatus.idle(job(id, ENDED)));
            keeper.save().join();
        }
    }

    /** Starts a registry's history, ends these jobs in it, and returns all that it then lists. */
    private List<String> run(String... jobs) {
        try (HistoryKeeper keeper = new HistoryKeeper(file, Ticker.SYSTEM)) {
            end(keeper, jobs);
            return keeper.book.names();
        }
    }

    @Test
    void theLastWordOnEachJobOutlastsARestart() throws IOException {
        try (HistoryKeeper keeper = new HistoryKeeper(file, Ticker.SYSTEM)) {
            keeper.book.record(JobStatus.idle(job("a", RUNNING)));
            end(keeper, "b", "a");
        }
        run("c");

        try (HistoryKeeper keeper = new HistoryKeeper(file, Ticker.SYSTEM)) {
            assertThat(keeper.book.find(keeper.book.names()))
                    .containsExactly(job("c", ENDED), job("a", ENDED), job("b", ENDED));
        }
        assertThat(Files.readAllLines(file)).startsWith("{\"renderfarmHistory\":1}");
    }

    @Test
    void theFileDoesNotGrowForEver() throws IOException {
        try (HistoryKeeper keeper = new HistoryKeeper(file, Ticker.SYSTEM)) {
            for (int batch = 0; batch < 20; batch++) {
                IntStream.range(batch * 500, batch * 500 + 500)
                        .forEach(i -> keeper.book.record(JobStatus.idle(job("j" + i, ENDED))));
                keeper.save().join();
            }
        }

        assertThat(Files.readAllLines(file)).hasSizeLessThan(3_502);
        assertThat(run()).hasSize(1_000).startsWith("j9999").endsWith("j9000");
    }

    @Test
    void damageCostsOnlyItsOwnLinesAndTheFileAsItWasIsKept() throws IOException {
        run("a", "b", "c", "d");
        String whole = Files.readString(file);
        String damaged = whole.substring(0, whole.length() - 30)
                .replace("\"b\"", "\0\u00ff\u00fe")
                .replace("History", "Hi\"");
        Files.writeString(file, damaged, ISO_8859_1);

        assertThat(run("e")).containsExactly("e", "c", "a");
        assertThat(run()).containsExactly("e", "c", "a");
        assertThat(folder.resolve("state/history.jsonl.damaged"))
                .usingCharset(ISO_8859_1)
                .hasContent(damaged);
        assertThat(folder.resolve("state/history.jsonl.damaged2")).doesNotExist();
    }

    @Test
    void aFileOfNoiseOrOfNothingIsAnEmptyHistory() throws IOException {
        run();
        for (int size : new int[] {0, 1, 100_000}) {
            byte[] noise = new byte[size];
            new Random(size).nextBytes(noise);
            Files.write(file, noise);

            assertThat(run("a")).containsExactly("a");
            assertThat(run()).containsExactly("a");
        }
    }

    @Test
    void aFileThatIsDeletedOrEmptiedMeanwhileIsWrittenAgain() throws IOException {
        try (HistoryKeeper keeper = new HistoryKeeper(file, Ticker.SYSTEM)) {
            end(keeper, "a");
            Files.delete(file);
            end(keeper, "b");
            Files.writeString(file, "");
            end(keeper, "c");
        }

        assertThat(run()).containsExactly("c", "b", "a");
    }

    @Test
    void whatCouldNotBeSavedIsSavedOnceItCanBe() throws IOException {
        try (HistoryKeeper keeper = new HistoryKeeper(file, Ticker.SYSTEM)) {
            Path obstacle = Files.createDirectories(folder.resolve("state/history.jsonl.new/in the way"));
            end(keeper, "a");
            assertThat(file).doesNotExist();
            Files.delete(obstacle);
            keeper.save().join();
        }

        assertThat(run()).containsExactly("a");
    }

    @Test
    void aFileOfALaterVersionIsLeftAlone() throws IOException {
        run();
        String later = "{\"renderfarmHistory\":2}\n{\"new\":1}\n";
        Files.writeString(file, later);

        assertThat(run("a")).containsExactly("a");
        assertThat(file).hasContent(later);
    }

    @Test
    void aSecondRegistryOrAFolderInTheWayMeansAHistoryInMemory() throws IOException {
        try (HistoryKeeper first = new HistoryKeeper(file, Ticker.SYSTEM)) {
            end(first, "a");
            assertThat(run("b")).containsExactly("b");
        }
        assertThat(run()).containsExactly("a");

        file = Files.createDirectory(folder.resolve("a folder"));
        assertThat(run("c")).containsExactly("c");
        assertThat(file).isEmptyDirectory();
    }
}
