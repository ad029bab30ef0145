package io.renderfarm.api.internal.blender;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackingListTest {
    @Test
    void namesInAnyScriptSurvive() throws IOException {
        PackingList list = new PackingList("/film/a.blend", Map.of("/film/a.blend", "1", "/maps/\"東京\"\n.png", "2"));
        assertThat(PackingList.read(list.toBytes())).isEqualTo(list);
    }

    @ParameterizedTest
    @ValueSource(strings = {"maps/a.png", "/../a.png", "/maps/../../a.png", "//etc/a.png", "/", "", "/a\0b"})
    void aPathThatCouldLeadOutOfTheWorkersFolderIsRefused(String path) {
        for (PackingList list :
                List.of(new PackingList(path, Map.of()), new PackingList("/a.blend", Map.of(path, "1")))) {
            assertThatThrownBy(() -> PackingList.read(list.toBytes()))
                    .isInstanceOf(IOException.class)
                    .hasMessageContaining("damaged");
        }
    }
}
