package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.Bucket;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    @TempDir
    Path out;

    /** One run: returns the names found up to date, then writes the given outputs, each with its name as content. */
    private List<String> run(Shard shard, String... outputs) throws IOException {
        List<String> found = new ArrayList<>();
        try (StateFolder state = new StateFolder(new FileLocation(out), shard);
                Journal journal = new Journal(state)) {
            state.lock();
            journal.replay(line -> line.intact().ifPresent(entry -> found.add(entry.name())));
            journal.begin();
            for (String name : outputs) {
                Files.writeString(out.resolve(name), name);
                journal.append(List.of(lineFor(state.out(), name)));
            }
        }
        return found;
    }

    private static Entry lineFor(Location folder, String name) throws IOException {
        return Entry.of(Fingerprint.of(name), folder.resolve(name).stat().orElseThrow(), name, Details.NONE, null);
    }

    private List<String> run(String... outputs) throws IOException {
        return run(Shard.WHOLE, outputs);
    }

    private Path journal() {
        return out.resolve(".renderfarm/journal");
    }

    @Test
    void findsOnlyOutputsThatAreAsTheyWereWritten() throws IOException {
        run("kept 100%25\né", "deleted", "cut", "edited");
        Files.delete(out.resolve("deleted"));
        FileTime written = Files.getLastModifiedTime(out.resolve("cut"));
        Files.setLastModifiedTime(Files.writeString(out.resolve("cut"), "c"), written);
        Files.setLastModifiedTime(out.resolve("edited"), FileTime.fromMillis(5000));
        assertThat(run()).containsExactly("kept 100%25\né");
    }

    @Test
    void survivesBeingCutAtAnyByte() throws IOException {
        run("a", "b");
        byte[] whole = Files.readAllBytes(journal());
        int endOfA = new String(whole, UTF_8).indexOf(" a\n") + 2;
        for (int length = 0; length <= whole.length; length++) {
            Files.write(journal(), Arrays.copyOf(whole, length));
            List<String> expected = new ArrayList<>(
                    List.of("a", "b").subList(0, length >= whole.length - 1 ? 2 : length >= endOfA ? 1 : 0));
            assertThat(run("c")).as("cut at %d", length).isEqualTo(expected);
            expected.add("c");
            assertThat(run()).as("after appending to a cut at %d", length).isEqualTo(expected);
            assertThat(Files.readAllLines(journal()).get(0)).isEqualTo("renderfarm journal 3");
        }
    }

    @Test
    void aDamagedLineLosesOnlyItself() throws IOException {
        run("a", "b", "c");
        byte[] bytes = Files.readAllBytes(journal());
        bytes[new String(bytes, UTF_8).indexOf(" a\n") + 15] = (byte) 0xff;
        Files.write(journal(), bytes);
        assertThat(run()).containsExactly("a", "c");
    }

    @Test
    void doesNotGrowOverReruns() throws IOException {
        for (int i = 0; i < 20; i++) {
            run("a", "b");
            Files.delete(out.resolve("a"));
            Files.delete(out.resolve("b"));
        }
        assertThat(Files.readAllLines(journal())).hasSize(3);
    }

    @Test
    void readsTheJournalsOfOtherShardsAndLeavesThemAlone() throws IOException {
        run(new Shard(0, 2), "a");
        run(new Shard(1, 2), "b", "gone");
        Files.delete(out.resolve("gone"));
        assertThat(run()).containsExactlyInAnyOrder("a", "b");
        assertThat(Files.readAllLines(out.resolve(".renderfarm/journal-1-of-2")))
                .hasSize(3);
    }

    @Test
    void opensAJournalOfVersionOne() throws IOException {
        Files.setLastModifiedTime(
                Files.writeString(out.resolve("a b.jpg"), "12345"), FileTime.fromMillis(1_700_000_000_000L));
        Files.createDirectory(journal().getParent());
        Files.writeString(journal(), "renderfarm journal 1\n3a3ca161 00000000000000ff 5 1700000000000000 a b.jpg\n");
        List<Entry> found = new ArrayList<>();
        new Journal(new StateFolder(new FileLocation(out), Shard.WHOLE))
                .replay(line -> line.intact().ifPresent(found::add));
        assertThat(found).containsExactly(new Entry(255, 5, 1_700_000_000_000_000L, "a b.jpg", Details.NONE, null));
    }

    @Test
    void refusesAndKeepsAJournalOfALaterVersion() throws IOException {
        run();
        Files.writeString(journal(), "renderfarm journal 4\nanything\n");
        assertThatThrownBy(this::run).hasMessageContaining("version 4");
        assertThat(journal()).content().contains("anything");
    }

    @Test
    void eachShardHasOneJobAtATimeAndCleansOnlyItsOwnTemporaryFiles() throws IOException {
        Path leftover = Files.writeString(
                Files.createDirectories(out.resolve(".renderfarm/tmp-0-of-2")).resolve("x"), "x");
        try (StateFolder first = new StateFolder(new FileLocation(out), new Shard(0, 2));
                StateFolder other = new StateFolder(new FileLocation(out), new Shard(1, 2))) {
            other.lock();
            assertThat(leftover).exists();
            first.lock();
            first.markRunning("j1");
            assertThat(leftover).doesNotExist();
            first.scratch().draft("own").write(NewFile.Content.of(new byte[1]));
            assertThatThrownBy(() -> run(new Shard(0, 2)))
                    .hasMessageContaining("another job is running")
                    .hasMessageContaining("j1");
            assertThat(first.scratch().file().orElseThrow()).isDirectory().isNotEmptyDirectory();
        }
        assertThat(run(new Shard(0, 2))).isEmpty();
    }

    @Test
    void worksInAStoreWithNoFoldersAndNoRename() throws IOException {
        Bucket bucket = new Bucket();
        List<String> found = new ArrayList<>();
        for (String name : List.of("deep/a", "gone", "b")) {
            found.clear();
            bucket.resolve("gone").delete();
            try (StateFolder state = new StateFolder(bucket, Shard.WHOLE);
                    Journal journal = new Journal(state)) {
                state.lock();
                journal.replay(line -> line.intact().ifPresent(entry -> found.add(entry.name())));
                journal.begin();
                state.scratch().draft("x").publish(bucket.resolve(name), NewFile.Content.of(new byte[3]));
                journal.append(List.of(lineFor(bucket, name)));
            }
        }
        assertThat(found).containsExactly("deep/a");
        assertThat(new String(bucket.objects().get("out/.renderfarm/journal"), UTF_8).lines())
                .hasSize(3);
    }
}
