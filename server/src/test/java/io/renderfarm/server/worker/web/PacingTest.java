package io.renderfarm.server.worker.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.UrlAccess;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When a host is asked, and when a request is given up, on a clock that the test moves. */
class PacingTest {
    private static final long SECOND = 1_000_000_000L;
    private static final Duration DEADLINE = Duration.ofMinutes(10);
    private long now;

    /** The server is a token bucket, and the worker asks as fast as its pace allows. */
    @ParameterizedTest
    @CsvSource({"5, 1", "5, 20", "40, 1", "40, 40", "300, 10"})
    void settlesNearAServersLimitWithFewRefusals(int perSecond, int burst) {
        HostPace pace = new HostPace(now);
        double tokens = burst;
        int served = 0;
        int refused = 0;
        while (now < 120 * SECOND) {
            long step = Math.max(pace.delay(now), SECOND / 1_000);
            now += step;
            tokens = Math.min(burst, tokens + (double) perSecond * step / SECOND);
            pace.started(now);
            if (tokens >= 1) {
                tokens--;
                served++;
                pace.served();
            } else {
                refused++;
                pace.refused(now, now, false, 0);
            }
        }
        assertThat(served).isGreaterThan(120 * perSecond / 2);
        assertThat(refused).isLessThan(served / 5);
    }

    @Test
    void refusalsOfOneRoundHalveTheRateOnceAndRetryAfterStopsTheWholeHost() {
        HostPace pace = new HostPace(now);
        IntStream.range(0, 32).forEach(i -> pace.started(0));
        IntStream.range(0, 32).forEach(i -> pace.refused(0, 1, false, i == 5 ? 7 * SECOND : 0));
        assertThat(pace.delay(1)).isEqualTo(7 * SECOND);
        pace.started(8 * SECOND);
        assertThat(pace.delay(8 * SECOND)).isEqualTo(SECOND / 16);
    }

    @ParameterizedTest
    @CsvSource({"TOO_MANY, 63750", "UNAVAILABLE, 15750", "SERVER, 1750", "SLOW, 250"})
    void aUrlIsGivenUpAfterItsKindsTriesAndTime(TransientFailure.Kind kind, long millis) {
        Tries tries = new Tries(DEADLINE);
        assertThatThrownBy(() -> {
                    for (int i = 0; i < 100; i++) {
                        now += tries.after(new TransientFailure(kind, "no"), now)
                                .toNanos();
                    }
                })
                .isInstanceOf(RenderException.class);
        assertThat(now / 1_000_000).isEqualTo(millis);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7 | 7000
            0.5 | 500
            Sun, 06 Nov 1994 08:49:37 GMT | 37000
            Sun, 06 Nov 1994 08:00:00 GMT | 250
            soon | 250
            """)
    void waitsAsLongAsRetryAfterSays(String header, long millis) throws RenderException {
        Duration asked = Exchange.retryAfter(header, Instant.parse("1994-11-06T08:49:00Z"));
        assertThat(new Tries(DEADLINE)
                        .after(new TransientFailure(TransientFailure.Kind.TOO_MANY, "no", asked, ErrorDetail.NONE), 0))
                .hasMillis(millis);
    }

    @Test
    void aRequestDoesNotTimeOutWhileTheServerAnswersThoseBeforeIt() throws InterruptedException {
        Hosts hosts = new Hosts(() -> now);
        Web.Terms terms = new Web.Terms(this, 0, UrlAccess.DEFAULT, DEADLINE, false);
        Hosts.Turn hung = hosts.await("h", terms);
        Hosts.Turn first = hosts.await("h", terms);
        Hosts.Turn second = hosts.await("h", terms);
        now = 20 * SECOND;
        first.served();
        now = 50 * SECOND;
        hosts.check();
        assertThat(hung.watch().verdict().reason()).contains("no answer in 30 s");
        assertThat(second.watch().verdict()).isNull();
        now++;
        hosts.check();
        assertThat(second.watch().verdict()).isNotNull();
    }

    @Test
    void timeSpentWaitingForRoomIsNotTheServersDoing() {
        Watch watch = new Watch(DEADLINE, () -> now);
        watch.answered(1 << 30);
        watch.pause();
        now = 3_600 * SECOND;
        watch.check();
        watch.resume();
        watch.check();
        assertThat(watch.verdict()).isNull();
    }
}
