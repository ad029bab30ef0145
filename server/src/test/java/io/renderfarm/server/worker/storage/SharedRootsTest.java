package io.renderfarm.server.worker.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedRootsTest {
    @TempDir
    Path folder;

    private Path share;
    private SharedRoots roots;

    @BeforeEach
    void layOut() throws IOException {
        share = Files.createDirectory(folder.resolve("share"));
        Files.writeString(share.resolve("inside"), "x");
        Files.writeString(Files.createDirectory(folder.resolve("share-not")).resolve("secret"), "x");
        Files.createSymbolicLink(share.resolve("door"), folder.resolve("share-not"));
        Files.createSymbolicLink(share.resolve("dangling"), folder.resolve("share-not/new"));
        roots = SharedRoots.of(List.of(Files.createSymbolicLink(folder.resolve("alias"), share)));
    }

    @Test
    void readsAndWritesInsideARoot() throws Exception {
        assertThat(roots.readable(folder + "/alias/inside"))
                .isEqualTo(share.toRealPath().resolve("inside"));
        roots.write(share + "/new", new byte[] {1});
        assertThat(share.resolve("new")).hasBinaryContent(new byte[] {1});
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-not/secret",
                "-not/new",
                "/../share-not/secret",
                "/door/secret",
                "/door/new",
                "/dangling",
                "/none/../../share-not/new"
            })
    void refusesAllElseInTheSameWordsWhetherOrNotItExists(String rest) {
        assertThatThrownBy(() -> roots.readable(share + rest)).hasMessageContaining("outside the folders");
        assertThatThrownBy(() -> roots.write(share + rest, new byte[] {1})).hasMessageContaining("--share");
        assertThat(folder.resolve("share-not/new")).doesNotExist();
    }

    @Test
    void neverReplacesAFile() {
        assertThatThrownBy(() -> roots.write(share + "/inside", new byte[] {1})).isInstanceOf(RenderException.class);
        assertThat(share.resolve("inside")).hasContent("x");
    }
}
