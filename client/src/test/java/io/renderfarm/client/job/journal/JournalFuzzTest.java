package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.store.FileLocation;
import io.renderfarm.testkit.Fuzzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** Whatever a journal holds, it opens or is called a later version, and what is appended to it is found again. */
public class JournalFuzzTest {
    public static final class ReplayAndAppend {
        public static void fuzzerTestOneInput(byte[] input) throws IOException {
            Path output = Files.setLastModifiedTime(Fuzzer.asFile("out/a.jpg", new byte[3]), FileTime.fromMillis(5));
            Fuzzer.asFile("out/.renderfarm/journal", withChecks(input));
            Entry appended = new Entry(-7, 3, 5000, "a.jpg", Details.NONE, null);
            try {
                run(output.getParent(), appended);
            } catch (IOException e) {
                assertThat(e).hasMessageContaining("from a later renderfarm");
                return;
            }
            assertThat(run(output.getParent())).contains(appended);
        }

        /** A line that starts with a question mark gets a true check, as no changed line would pass its own. */
        private static byte[] withChecks(byte[] journal) {
            return Stream.of(new String(journal, ISO_8859_1).split("\n", -1))
                    .map(line -> {
                        if (!line.startsWith("?")) {
                            return line;
                        }
                        CRC32 crc = new CRC32();
                        crc.update(line.substring(1).getBytes(ISO_8859_1));
                        return "%08x %s".formatted(crc.getValue(), line.substring(1));
                    })
                    .collect(Collectors.joining("\n"))
                    .getBytes(ISO_8859_1);
        }

        private static List<Entry> run(Path out, Entry... appended) throws IOException {
            List<Entry> found = new ArrayList<>();
            try (StateFolder state = new StateFolder(new FileLocation(out), Shard.WHOLE);
                    Journal journal = new Journal(state)) {
                state.lock();
                journal.replay(line -> line.intact().ifPresent(found::add));
                journal.begin();
                journal.append(List.of(appended));
            }
            return found;
        }
    }

    @Test
    void journals() throws Exception {
        Fuzzer.run("journals", ReplayAndAppend.class, 1500, Fuzzer.texts("""
                renderfarm journal 1
                ?0123456789abcdef 3 5000 a.jpg
                ?fedcba9876543210 12 1700000000000000 gone/100%25%0A.png
                ?0123456789abcdef,1,2,3,4,;00000000000000aa,7,12,ab,6064a37a,a,%20b.jpg 3 4000 a.jpg
                0badc0de 0123456789abcdef 3 5000 a.jpg
                """));
    }
}
