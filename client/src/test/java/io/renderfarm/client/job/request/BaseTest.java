package io.renderfarm.client.job.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.client.text.Urls;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BaseTest {
    private final Base base = Base.parse("https://h.test/my photos");

    @ParameterizedTest
    @CsvSource({
        "https://h.test/my%20photos/a/photo.jpg?sig=1, a/photo.jpg",
        "https://u:p^ w@H.test:443/my photos//%E7%8C%AB/a+b.jpg, 猫/a+b.jpg",
        "https://h.test/my photos/../%2e%2e/..%2Fa%5Cb%00.jpg, _/_/.._a_b_.jpg",
        "https://h.test/my photos/a.jpg;jsessionid=1F, a.jpg",
        "https://h.test/my photos, my photos"
    })
    void aUrlKeepsItsPathUnderTheBaseAndCannotLeaveTheOutputFolder(String url, String name) {
        assertThat(base.nameOf(Urls.parse(url))).isEqualTo(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"https://h.test/my photos2/a.jpg", "http://h.test/my photos/a.jpg", "https://h.test/"})
    void aUrlElsewhereIsRefused(String url) {
        assertThatThrownBy(() -> base.nameOf(Urls.parse(url)))
                .hasMessageContaining("is not under --base https://h.test/");
    }

    @Test
    void aSourceOfTheOtherKindIsNamedAsWithoutABase() {
        assertThat(base.nameOf(Path.of("a/b.jpg"))).isEmpty();
        assertThat(Base.parse("photos").nameOf(Urls.parse("https://h.test/a/b.jpg")))
                .isEqualTo("b.jpg");
    }
}
