package io.renderfarm.client.job.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import java.lang.reflect.Proxy;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shards that start together must agree on whether OUT ignores case, or two of their outputs can share a file. */
class StateFolderTest {
    private static FileSystem disk(boolean ignoresCase) {
        return Jimfs.newFileSystem(ignoresCase ? Configuration.osX() : Configuration.unix());
    }

    /** The same location, under which each listing is followed by an action. */
    private static Location afterListing(Location real, Callable<?> action) {
        return (Location) Proxy.newProxyInstance(
                Location.class.getClassLoader(), new Class<?>[] {Location.class}, (self, method, arguments) -> {
                    Object answer = method.invoke(real, arguments);
                    if (method.getName().equals("list")) {
                        action.call();
                    }
                    return answer instanceof Location other ? afterListing(other, action) : answer;
                });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anotherShardMayMakeTheFolderMeanwhile(boolean ignoresCase) throws Exception {
        try (FileSystem disk = disk(ignoresCase)) {
            Path out = Files.createDirectory(disk.getPath("/out"));
            Location watched = afterListing(
                    new FileLocation(out), () -> Files.createDirectories(out.resolve(".renderfarm/tmp-0-of-2")));
            assertThat(new StateFolder(watched, new Shard(1, 2)).ignoresCase()).isEqualTo(ignoresCase);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shardsMayTryAnEmptyFolderAtOnce(boolean ignoresCase) throws Exception {
        ExecutorService shards = Executors.newFixedThreadPool(8);
        try (FileSystem disk = disk(ignoresCase)) {
            Path out = Files.createDirectory(disk.getPath("/out"));
            Callable<Boolean> ask = () -> new StateFolder(new FileLocation(out), Shard.WHOLE).ignoresCase();
            List<Future<Boolean>> answers = shards.invokeAll(Collections.nCopies(3_000, ask));
            for (Future<Boolean> answer : answers) {
                assertThat(answer.get()).isEqualTo(ignoresCase);
            }
            assertThat(out).isEmptyDirectory();
        } finally {
            shards.shutdownNow();
        }
    }
}
