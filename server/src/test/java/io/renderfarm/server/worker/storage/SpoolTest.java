package io.renderfarm.server.worker.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    @TempDir
    Path tmp;

    @Test
    void removesWhatAKilledWorkerLeftButNotWhatALiveOneHolds() throws IOException {
        Path abandoned = Files.createDirectory(tmp.resolve("renderfarm-spool-0-1"));
        Files.createFile(abandoned.resolve("lock"));
        Files.createFile(abandoned.resolve("1"));
        try (Spool live = new Spool(tmp);
                Spool later = new Spool(tmp)) {
            Path held = Files.createFile(live.newFile());
            Files.createFile(later.newFile());
            assertThat(abandoned).doesNotExist();
            assertThat(held).exists();
        }
        assertThat(tmp).isEmptyDirectory();
    }
}
