package io.renderfarm.server.worker.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.Checksums;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AssetCacheTest {
    @TempDir
    Path folder;

    private final AssetCache cache = new AssetCache(8);

    private String keep(String content) throws IOException {
        String hash = Checksums.hash(content.getBytes(UTF_8));
        cache.keep(hash, Files.writeString(folder.resolve(content), content));
        return hash;
    }

    @Test
    void pastItsBoundTheLeastRecentlyUsedGoes() throws Exception {
        String first = keep("aaaa");
        String second = keep("bbbb");
        assertThat(cache.read(first)).asString(UTF_8).isEqualTo("aaaa");
        keep("cccc");
        assertThat(cache.has(second)).isFalse();
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("aaaa", "cccc");
    }

    @Test
    void aLinkedFileOutlastsItsPlaceInTheCache() throws IOException {
        cache.link(keep("aaaa"), folder.resolve("link"));
        keep("bbbbbbbb");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("link", "bbbbbbbb");
        assertThat(folder.resolve("link")).hasContent("aaaa");
    }
}
