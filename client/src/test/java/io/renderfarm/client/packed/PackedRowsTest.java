package io.renderfarm.client.packed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedRowsTest {
    private static final List<String> PARTS =
            List.of("", "a", "photos/", "\u00e9", "\u5199\u771f", "\ud83d\ude00", "\ud83d", "\0", "x".repeat(700));

    /** The limits keep all blocks, some and none in the heap. */
    @ParameterizedTest
    @ValueSource(ints = {Blocks.MOST_IN_HEAP, 50_000, 0})
    void givesBackEveryRowInAnyOrderWhileItGrows(int mostInHeap) {
        Random random = new Random(mostInHeap);
        PackedRows rows = new PackedRows(2, 2, new Blocks(mostInHeap));
        List<PackedRows.Row> model = new ArrayList<>();
        for (int i = 0; i < 3_000; i++) {
            long[] numbers = {random.nextLong() >> random.nextInt(64), i / 100};
            model.add(new PackedRows.Row(numbers, text(random), text(random)));
            assertThat(rows.add(numbers.clone(), model.get(i).texts().clone())).isEqualTo(i);
            int index = random.nextInt(i + 1);
            assertThat(rows.get(index).numbers()).isEqualTo(model.get(index).numbers());
            assertThat(rows.get(index).texts()).isEqualTo(model.get(index).texts());
        }
    }

    private static String text(Random random) {
        StringBuilder text = new StringBuilder();
        random.ints(random.nextInt(4), 0, PARTS.size()).forEach(part -> text.append(PARTS.get(part)));
        return text.toString();
    }
}
