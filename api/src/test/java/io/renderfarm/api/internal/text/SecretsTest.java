package io.renderfarm.api.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            https://ann:pw@h/a.jpg | https://***@h/a.jpg
            https://onlytoken@h:8/a@2x.jpg | https://***@h:8/a@2x.jpg
            https://ann:p@ss@h/a.jpg | https://***@h/a.jpg
            https://ann:p/s #s@h/a.jpg: is not a URL | https://***@h/a.jpg: is not a URL
            http://h/a?X-Amz-Credential=AK%2F1&X-Amz-Expires=60&X-Amz-Signature=ab | http://h/a?X-Amz-Credential=***&X-Amz-Expires=60&X-Amz-Signature=***
            http://h/a?sv=2024&sig=a%2Bb;c&sp=r | http://h/a?sv=2024&sig=***&sp=r
            http://h/a?w=8&s=0f | http://h/a?w=8&s=***
            http://h/a?title=my cat&api_key=k | http://h/a?title=my cat&api_key=***
            http://h/a?oh=00_AfB3kq9ZxLm2Pq7RsT4uVw | http://h/a?oh=***
            http://h/a?9f86d081884c7d659a2feaa0 | http://h/a?***
            http://h/a;jsessionid=1#access_token=t | http://h/a;jsessionid=***#access_token=***
            http://h/a?w=1;token=t | http://h/a?w=1;token=***
            http://h/?url=https%3A%2F%2Fi%2Fa%3Ftoken%3Dt&w=1 | http://h/?url=***&w=1
            'http://h/a?token=t': 403, and http://u:p@i/b?sig=s; sorry | 'http://h/a?token=***': 403, and http://***@i/b?sig=***; sorry
            """)
    void hidesPasswordsAndSignaturesAndNothingElse(String text, String shown) {
        assertThat(Secrets.hide(text)).isEqualTo(shown);
        assertThat(Secrets.holds(text)).isTrue();
        assertThat(Secrets.holds(shown)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "photos/a?token=1@2x.jpg",
                "http://h:8080/a@2x.jpg?id=5&w=800&author=ann&monkey=1",
                "http://[::1]:8080/a@2x.jpg",
                "http://h:8080: refused; write to ann@example.com",
                "http://h/get?id=550e8400-e29b-41d4-a716-446655440000",
                "http://h/get?f=holiday-2024-in-the-mountains.jpg&token=",
                "s3://bucket/a b+c%#?token=1.jpg"
            })
    void leavesWhatOnlyNamesAPicture(String text) {
        assertThat(Secrets.hide(text)).isEqualTo(text);
    }

    @Test
    void takesTextOfAnyLength() {
        String text = "http://h/a" + "?a=b;".repeat(50_000) + "c";
        assertThat(Secrets.hide(text + "&sig=x")).isEqualTo(text + "&sig=***");
    }

    @Test
    void hidesHeadersInACommandLineButNotTheFileThatHoldsThem() {
        assertThat(Secrets.hideArguments(List.of(
                        "--header", "A: b", "--header=C: d", "--header", "@f", "--header=@g", "http://u:p@h/", "x")))
                .containsExactly(
                        "--header", "***", "--header=***", "--header", "@f", "--header=@g", "http://***@h/", "x");
    }
}
