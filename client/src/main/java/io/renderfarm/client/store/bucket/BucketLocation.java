package io.renderfarm.client.store.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.store.Draft;
import io.renderfarm.client.store.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An object, or the folder of objects whose keys start with its own and a slash. A stamp's version is the ETag's hash. */
public final class BucketLocation implements Location {
    /** Long enough for a worker to wait out a busy server. After it, no lost worker's write can begin. */
    private static final Duration PUT_LIFE = Duration.ofMinutes(15);

    private final Buckets buckets;
    private final BucketKey key;

    private volatile @Nullable Stamp written;

    BucketLocation(Buckets buckets, BucketKey key) {
        this.buckets = buckets;
        this.key = key;
    }

    interface Request<T> {
        T of(ObjectStore store) throws IOException;
    }

    /** Makes requests, and names this location if they fail. */
    <T> T ask(Request<T> request) throws IOException {
        try {
            return request.of(buckets.store());
        } catch (BucketException e) {
            throw e.about(key);
        }
    }

    public BucketKey key() {
        return key;
    }

    @Override
    public BucketLocation resolve(String name) {
        return buckets.at(key.resolve(name));
    }

    @Override
    public BucketLocation parent() {
        return buckets.at(key.parent());
    }

    @Override
    public Optional<Path> file() {
        return Optional.empty();
    }

    /** The URL under which the objects in this folder lie. */
    public String folderAddress() throws BucketException {
        String inside = buckets.store().address(key.resolve("x"));
        return inside.substring(0, inside.length() - 1);
    }

    /** A URL with which a worker can write this object. */
    public String signPut(String contentType) throws BucketException {
        return buckets.store().signPut(key, contentType, PUT_LIFE);
    }

    /**
     * Notes what the server answered to that write, which from now on is this instance's {@link #stat}. To ask again
     * would cost a request, and might show a late write by a worker that was given up for lost.
     */
    public void wrote(long size, String etag) {
        written = etag.isEmpty() ? null : stamp(size, Instant.now(), etag);
    }

    /** Listings and headers differ in whether they quote an ETag. */
    private static Stamp stamp(long size, Instant modified, String etag) {
        UUID hash = UUID.nameUUIDFromBytes(etag.replace("\"", "").getBytes(UTF_8));
        return new Stamp(size, modified.toEpochMilli() * 1000, hash.getMostSignificantBits());
    }

    @Override
    public Optional<Stamp> stat() throws IOException {
        Stamp known = written;
        return known != null
                ? Optional.of(known)
                : ask(store -> store.find(key)).map(BucketLocation::stamp);
    }

    private static Stamp stamp(ObjectStore.Listed object) {
        return stamp(object.size(), object.modified(), object.etag());
    }

    private void pages(String start, boolean shallow, Consumer<ObjectStore.Listing> reader) throws IOException {
        ask(store -> {
            store.pages(key.with(start), shallow, reader);
            return true;
        });
    }

    @Override
    public boolean listAll(BiConsumer<String, Stamp> files) throws IOException {
        int start = key.prefix().length();
        pages(
                key.prefix(),
                false,
                page -> page.objects().forEach(each -> files.accept(each.key().substring(start), stamp(each))));
        return true;
    }

    @Override
    public List<String> list() throws IOException {
        String prefix = key.prefix();
        List<String> keys = new ArrayList<>();
        pages(prefix, true, page -> {
            page.objects().forEach(object -> keys.add(object.key()));
            page.folders().forEach(folder -> keys.add(folder.substring(0, folder.length() - 1)));
        });
        return keys.stream()
                .filter(each -> each.length() > prefix.length() && !ObjectParts.isPart(each))
                .map(each -> each.substring(prefix.length()))
                .toList();
    }

    @Override
    public InputStream read() throws IOException {
        return new ObjectParts(this).read();
    }

    @Override
    public void copyTo(Location copy) throws IOException {
        if (copy instanceof BucketLocation object) {
            ask(store -> {
                store.copy(key, object.key);
                return true;
            });
        } else {
            Location.super.copyTo(copy);
        }
    }

    /** This object alone, whatever was appended to it. It takes no permission to list. */
    public InputStream readObject() throws IOException {
        return fetch(key).orElseThrow(() -> new NoSuchFileException(toString(), null, "no such object"));
    }

    /** By way of a temporary file: a journal is read slowly, and a server drops a connection that idles. */
    Optional<InputStream> fetch(BucketKey object) throws IOException {
        Path copy = Files.createTempFile("renderfarm-", ".object");
        Optional<InputStream> opened = Optional.empty();
        try {
            if (ask(store -> store.get(object, copy))) {
                opened = Optional.of(Files.newInputStream(copy, StandardOpenOption.DELETE_ON_CLOSE));
            }
            return opened;
        } finally {
            if (opened.isEmpty()) {
                Files.deleteIfExists(copy);
            }
        }
    }

    @Override
    public Draft draft(String name) {
        return new BucketDraft();
    }

    @Override
    public OutputStream append() throws IOException {
        return new ObjectParts(this).append();
    }

    @Override
    public void delete() throws IOException {
        ObjectParts parts = new ObjectParts(this);
        deleteIf(other -> other.equals(key.key()) || other.startsWith(key.prefix()) || parts.has(other));
    }

    /** Deletes this object, and leaves a folder of the same name alone. */
    public void deleteObject() throws IOException {
        ask(store -> {
            store.delete(key);
            return true;
        });
    }

    /** Deletes those of the keys that start with this one. */
    void deleteIf(Predicate<String> unwanted) throws IOException {
        for (ObjectStore.Listed object : startingAlike()) {
            if (unwanted.test(object.key())) {
                buckets.at(key.with(object.key())).deleteObject();
            }
        }
    }

    List<ObjectStore.Listed> startingAlike() throws IOException {
        List<ObjectStore.Listed> objects = new ArrayList<>();
        pages(key.key(), false, page -> objects.addAll(page.objects()));
        return objects;
    }

    @Override
    public Optional<Closeable> lock() throws IOException {
        return BucketLease.take(buckets.store(), key, Ticker.SYSTEM);
    }

    @Override
    public boolean ignoresCase() {
        return false;
    }

    @Override
    public boolean failsEveryWrite(IOException failure) {
        return Reasons.causes(failure)
                .anyMatch(cause -> cause instanceof BucketException e && e.reach() != BucketException.Reach.OBJECT);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BucketLocation location && key.equals(location.key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    @Override
    public String toString() {
        return key.toString();
    }
}
