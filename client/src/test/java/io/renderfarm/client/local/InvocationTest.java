package io.renderfarm.client.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.renderfarm.api.internal.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InvocationTest {
    private static Invocation stored(Map<String, String> environment, String... arguments) throws IOException {
        String line = Invocation.of(List.of(arguments), Path.of("/srv/site"), environment, false)
                .toJson()
                .toLine();
        assertThat(line).doesNotContain("sesame");
        return Invocation.read(Json.read(line));
    }

    @Test
    void argumentsWithNoSecretComeBackAsTheyWere() throws IOException {
        String[] arguments = {"-o", "", "é \"\n😀", "--header", "@auth.txt", "http://h/a?id=5", "***", "--", "-a"};
        assertThat(stored(Map.of(), arguments).withSecrets(List.of(), List.of()))
                .containsExactly(arguments);
    }

    @Test
    void eachUrlThatIsGivenAgainFindsItsPlace() throws IOException {
        Invocation invocation = stored(
                Map.of(), "http://me:sesame@h/a", "http://h/b?token=sesame", "--base=http://me:sesame@h/", "-o", "o");

        assertThat(invocation.withSecrets(
                        List.of("http://me:new@h/", "http://h/b?token=new", "http://me:new@h/a"), List.of()))
                .containsExactly("http://me:new@h/a", "http://h/b?token=new", "--base=http://me:new@h/", "-o", "o");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> invocation.withSecrets(List.of("http://me:new@h/a"), List.of()))
                .withMessageEndingWith("'http://h/b?token=***' 'http://***@h/'");
    }

    @Test
    void aUrlThatTheJobNeverHadIsRefusedWithoutShowingItsSecret() throws IOException {
        Invocation invocation = stored(Map.of(), "in");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> invocation.withSecrets(List.of("http://me:new@h/a"), List.of()))
                .withMessageEndingWith("'http://***@h/a'");
    }

    @Test
    void headersThatAreGivenAgainReplaceAllThatWereWithheld() throws IOException {
        Invocation invocation =
                stored(Map.of(), "--header", "A: sesame", "--header=@file", "--header=B: sesame", "--", "in");

        assertThat(invocation.withSecrets(List.of(), List.of("A: new")))
                .containsExactly("--header=A: new", "--header=@file", "--", "in");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> invocation.withSecrets(List.of(), List.of()))
                .withMessageContaining("--header");
    }

    @Test
    void settingsAreRestoredAndKeysComeFromTheShellThatResumes() throws IOException {
        Invocation invocation = stored(
                Map.of(
                        "AWS_PROFILE", "night",
                        "AWS_SECRET_ACCESS_KEY", "sesame",
                        "AWS_ENDPOINT_URL", "http://me:sesame@127.0.0.1/",
                        "RENDERFARM_JAVA_OPTS", "-Dhttps.proxyPassword=sesame"),
                "in");
        Map<String, String> shell = new HashMap<>(
                Map.of("AWS_PROFILE", "day", "AWS_SECRET_ACCESS_KEY", "new", "RENDERFARM_REGISTRY", "farm"));

        invocation.restore(shell);

        assertThat(shell).isEqualTo(Map.of("AWS_PROFILE", "night", "AWS_SECRET_ACCESS_KEY", "new"));
    }
}
