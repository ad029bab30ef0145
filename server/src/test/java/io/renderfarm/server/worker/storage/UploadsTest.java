package io.renderfarm.server.worker.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UploadsTest {
    private static final String SHA_256_OF_ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    @TempDir
    Path folder;

    /** Each chunk is its offset, a digit, and then its content. */
    private String keep(long upload, String chunks) throws IOException {
        try (Spool spool = new Spool(folder);
                Uploads uploads = new Uploads(spool)) {
            for (String chunk : chunks.split(" ", -1)) {
                uploads.write(upload, chunk.charAt(0) - '0', chunk.substring(1).getBytes(UTF_8));
            }
            return Files.readString(uploads.takeAsset(upload, SHA_256_OF_ABC));
        }
    }

    @ParameterizedTest
    @CsvSource({"-1, 0abc", "-1, 0a 1b 2c", "-1, 0a 1b 1b 2c", "-1, 0ax 1b 2c", "1, 0ab 2c"})
    void anAssetIsKnownByItsHashHoweverItsChunksCame(long upload, String chunks) throws IOException {
        assertThat(keep(upload, chunks)).isEqualTo("abc");
    }

    @ParameterizedTest
    @CsvSource({"-1, 0abd", "-1, 0abc 1x", "-1, 0abc 3d", "1, 0abd"})
    void contentThatDoesNotMatchItsHashIsRefused(long upload, String chunks) {
        assertThatThrownBy(() -> keep(upload, chunks)).hasMessageContaining("damaged");
    }
}
