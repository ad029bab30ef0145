package io.renderfarm.bench.loops;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The settings and the picture that these benchmarks share. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
public abstract class PixelLoops {
    static final Size SIZE = new Size(1600, 1200);

    /** Slopes with a grain that grows from left to right, so that JPEG blocks range from empty to dense. */
    static Picture photo(boolean hasAlpha) {
        Random random = new Random(1);
        int[] argb = new int[SIZE.width() * SIZE.height()];
        Arrays.setAll(argb, i -> {
            int x = i % SIZE.width();
            int y = i / SIZE.width();
            int slope = (x / 8) << 16 | (y / 6) << 8 | (x + y) / 14;
            return (hasAlpha ? 55 + y / 6 : 255) << 24 | (slope + 0x010101 * random.nextInt(1 + x / 40));
        });
        return new Picture(SIZE.width(), SIZE.height(), argb, hasAlpha);
    }
}
