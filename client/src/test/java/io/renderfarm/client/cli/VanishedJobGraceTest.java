package io.renderfarm.client.cli;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.JobSummary.State;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class VanishedJobGraceTest {
    private final List<String> said = new ArrayList<>();
    private final VanishedJobGrace grace = new VanishedJobGrace("abc", said::add);

    private boolean isOver(State state, int second) {
        return grace.isOver(state, SECONDS.toNanos(second));
    }

    @Test
    void aVanishedJobIsGivenUpAfter90SecondsAndThatIsSaidOnce() {
        assertThat(isOver(State.VANISHED, 10)).isFalse();
        assertThat(isOver(State.VANISHED, 99)).isFalse();
        assertThat(isOver(State.VANISHED, 100)).isTrue();
        assertThat(said).singleElement().asString().contains("job abc has vanished; waiting up to");
    }

    @Test
    void aJobThatReturnsGetsTheWholeTimeAgain() {
        isOver(State.VANISHED, 0);
        assertThat(isOver(State.RUNNING, 80)).isFalse();
        assertThat(said).last().isEqualTo("job abc is back");
        assertThat(isOver(State.VANISHED, 100)).isFalse();
        assertThat(isOver(State.VANISHED, 189)).isFalse();
        assertThat(isOver(State.ENDED, 189)).isTrue();
    }

    @Test
    void timeWithoutARegistryDoesNotCount() {
        isOver(State.VANISHED, 0);
        grace.registryIsAway(SECONDS.toNanos(600));
        assertThat(isOver(State.VANISHED, 689)).isFalse();
        assertThat(isOver(State.VANISHED, 690)).isTrue();
    }
}
