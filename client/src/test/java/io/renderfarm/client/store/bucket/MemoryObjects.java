package io.renderfarm.client.store.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.client.store.StoreException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/** One bucket in memory, with a clock that a test sets, and a count of its listings. */
public class MemoryObjects implements ObjectStore {
    public final NavigableMap<String, Listed> objects = new ConcurrentSkipListMap<>();
    public volatile Instant now = Instant.parse("2020-01-01T00:00:00Z");
    public int listings;

    @Override
    public Listing list(BucketKey start, boolean shallow, int most, String next) throws StoreException {
        listings++;
        List<Listed> found = objects.tailMap(next == null ? start.key() : next, true).values().stream()
                .takeWhile(object -> object.key().startsWith(start.key()))
                .limit(most + 1L)
                .toList();
        return found.size() > most
                ? new Listing(found.subList(0, most), List.of(), found.get(most).key(), now)
                : new Listing(found, List.of(), null, now);
    }

    @Override
    public Optional<Listed> head(BucketKey object) {
        return Optional.ofNullable(objects.get(object.key()));
    }

    @Override
    public void put(BucketKey object, byte[] content, String contentType) {
        objects.put(object.key(), new Listed(object.key(), content.length, "" + Arrays.hashCode(content), now));
    }

    @Override
    public boolean create(BucketKey object, String text) {
        boolean absent = !objects.containsKey(object.key());
        if (absent) {
            put(object, text.getBytes(UTF_8), "");
        }
        return absent;
    }

    @Override
    public void copy(BucketKey object, BucketKey copy) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Map<String, String> metadata(BucketKey object) {
        return Map.of();
    }

    @Override
    public void delete(BucketKey object) {
        objects.remove(object.key());
    }

    @Override
    public boolean get(BucketKey object, Path file) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void put(BucketKey object, Path file, String contentType) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String address(BucketKey object) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String signGet(BucketKey object, Duration life) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String signPut(BucketKey object, String contentType, Map<String, String> metadata, Duration life) {
        throw new UnsupportedOperationException();
    }
}
