package io.renderfarm.dist.bucket;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.Buckets;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.testkit.HttpRelay;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** A server that fails while a job is under way. Each case waits out the client's retries, so they run side by side. */
class BucketOutageTest extends BucketRig {
    /** How often the client tries one request. */
    private static final int TRIES = 10;

    private static final byte[] BAD_GATEWAY = HttpRelay.refusal(502, "BadGateway", "No.");

    /** For each folder that has gone down, how many of the client's own requests it has refused. */
    private final Map<String, Integer> refused = new ConcurrentHashMap<>();

    private final CountDownLatch savingAgain = new CountDownLatch(1);

    /**
     * A folder goes down at a worker's first request. It comes back once the client has given one of its own up; blip,
     * brief and cut already at the client's first.
     */
    private byte[] answer(HttpRelay.Request request) throws IOException {
        String name = request.target().replaceFirst(".*(read|write|blip|brief|cut|gone|expired|state)(/|%2F).*", "$1");
        boolean begins = name.equals("state") ? request.method().equals("PUT") : request.isPresigned();
        if (name.equals(request.target()) || !(begins || refused.containsKey(name))) {
            return relay.forward(request);
        }
        int count = refused.merge(name, request.isPresigned() ? 0 : 1, Integer::sum);
        if (name.equals("expired")) {
            return HttpRelay.refusal(400, "ExpiredToken", "The provided token has expired.");
        } else if (name.equals("gone")) {
            return new byte[0];
        } else if (name.equals("cut")) {
            return count == 0 ? HttpRelay.cut(relay.forward(request)) : relay.forward(request);
        } else if (count <= (name.matches("blip|brief") ? 0 : TRIES)) {
            return BAD_GATEWAY;
        } else if (name.equals("state")) {
            savingAgain.countDown();
        }
        return relay.forward(request);
    }

    private CompletableFuture<Processes.Result> start(String arguments) {
        return CompletableFuture.supplyAsync(() -> submit(arguments), job -> Threads.start("job", job));
    }

    @Test
    void aJobWaitsForItsServerOrStopsAndErrorsNoPicture() throws Exception {
        for (String name : List.of("in", "read", "blip", "cut", "gone", "expired")) {
            picture(stored.resolve(name + "/a.jpg"));
            picture(stored.resolve(name + "/b.jpg"));
        }
        relay.follow(this::answer);
        OutputStream journal =
                new Buckets().at(BucketKey.parse(s3 + "/state/journal")).append();
        journal.write('1');
        var reading = start("@/read -o ~/1");
        var writing = start(stored.resolve("in") + " -o @/up --name write/{file}");
        var blip = start("@/blip -o ~/4");
        var cut = start("@/cut -o ~/5");
        var blipUpload = start(stored.resolve("in") + " -o @/up3 --name brief/{file}");
        var gone = start("@/gone -o ~/2 --wait 1s");
        var expired = start("@/expired -o ~/3");
        var expiredUpload = start(stored.resolve("in") + " -o @/up2 --name expired/{file}");
        submit(stored.resolve("in") + " -o ~/plain");

        for (var job : List.of(reading, writing, blip, cut, blipUpload)) {
            assertThat(counts(job.get())).isEqualTo("exit 0, 2 complete");
        }
        assertThat(files(folder.resolve("plain")))
                .isEqualTo(files(folder.resolve("1")))
                .isEqualTo(files(stored.resolve("up/write")));
        assertThat(counts(gone.get())).isEqualTo("exit 1, 2 aborted");
        assertThat(summary(gone.get()).get("/stopped")).contains("cannot use http://127.0.0.1:" + relay.port());
        for (Processes.Result result : List.of(expired.get(), expiredUpload.get())) {
            assertThat(counts(result)).isEqualTo("exit 1, 2 aborted");
            assertThat(summary(result).get("/stopped")).contains("the session token has expired");
        }

        assertThat(savingAgain.await(1, TimeUnit.MINUTES)).isTrue();
        journal.write('2');
        journal.close();
        assertThat(stored.resolve("state/journal")).hasContent("12");
    }
}
