package io.renderfarm.client.job.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.Rate;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.text.Units;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void theRateFollowsTheLastWhile() {
        Rate pace = new Rate();
        double rate = 0;
        for (int second = 0, done = 0; second <= 200; done += second++ < 100 ? 50 : 2) {
            rate = pace.at(TimeUnit.SECONDS.toNanos(second), done);
        }
        assertThat(rate).isEqualTo(2.0);
    }

    @Test
    void imagesSlowerThanTheWindowStillHaveARate() {
        Rate pace = new Rate();
        double rate = 0;
        for (int second = 0; second <= 3000; second++) {
            rate = pace.at(TimeUnit.SECONDS.toNanos(second), second / 60);
        }
        assertThat(Units.rate(rate)).isEqualTo("1.0/min");
    }

    @Test
    void theBarShowsShareRateTimeLeftAndGroupsAndNeverWraps() {
        List<Item> items =
                IntStream.range(0, 100).mapToObj(i -> Items.inGroup(i / 50)).toList();
        RunAccount account = new RunAccount("j", items.stream().mapToInt(Item::group), items::get, List.of());
        items.subList(0, 25).forEach(item -> account.skipped(item, List.of()));
        assertThat(Progress.bar(account, 5, 100))
                .isEqualTo("[#####---------------] 25%  25/100  5.0/s  15 s left  group 0: 25/50  group 1: 0/50");
        for (int columns = 1; columns < 100; columns++) {
            assertThat(Progress.bar(account, 5, columns)).hasSizeLessThanOrEqualTo(columns);
        }
    }
}
