package io.renderfarm.server.worker.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BucketPrefixesTest {
    private static List<String> expand(String text, Map<String, String> environment) throws IOException {
        return BucketPrefixes.expand("--allow-upload", text, environment);
    }

    @Test
    void onAnotherServerTheBucketIsInThePath() throws IOException {
        assertThat(expand("s3://photos/a b+é~*/", Map.of("AWS_ENDPOINT_URL", "http://127.0.0.1:9/", "AWS_REGION", "x")))
                .containsExactly("http://127.0.0.1:9/photos/a%20b%2B%C3%A9~%2A/");
    }

    @Test
    void onAwsItIsInTheHostsNameOrThePath() throws IOException {
        assertThat(expand("s3://photos", Map.of("AWS_DEFAULT_REGION", "eu-west-3")))
                .containsExactly(
                        "https://photos.s3.eu-west-3.amazonaws.com/",
                        "https://s3.eu-west-3.amazonaws.com/photos/",
                        "https://photos.s3.amazonaws.com/",
                        "https://s3.amazonaws.com/photos/");
    }

    @Test
    void aWorkerThatCannotKnowTheServerSaysWhatToSet() {
        assertThatThrownBy(() -> expand("s3://photos/web", Map.of()))
                .hasMessageContaining("--allow-upload s3://photos/web: set AWS_REGION");
    }
}
