package io.renderfarm.client.store.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.client.store.Draft;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.StoreException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An object, or the folder of objects whose keys start with its own and a slash. A stamp's version is the ETag's hash. */
final class BucketLocation implements RemoteLocation {
    /** Long enough for a worker to wait out a busy server. After it, no lost worker's write can begin. */
    private static final Duration PUT_LIFE = Duration.ofMinutes(15);

    private static final int LONGEST_KEY_BYTES = 1024;

    /** The name of the note among an object's metadata. */
    private static final String NOTE = "renderfarm";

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
        } catch (StoreException e) {
            throw e.about(key);
        }
    }

    BucketKey key() {
        return key;
    }

    @Override
    public BucketLocation resolve(String name) {
        return new BucketLocation(buckets, key.resolve(name));
    }

    @Override
    public BucketLocation parent() {
        return new BucketLocation(buckets, key.parent());
    }

    @Override
    public Optional<Path> file() {
        return Optional.empty();
    }

    @Override
    public URI uri() {
        return key.toUri();
    }

    @Override
    public String path() {
        return key.key();
    }

    @Override
    public BucketLocation at(String path) {
        return new BucketLocation(buckets, key.with(path));
    }

    @Override
    public Optional<String> pathOf(RemoteLocation other) {
        return other instanceof BucketLocation object && key.holds(object.key)
                ? Optional.of(object.path().substring(key.prefix().length()))
                : Optional.empty();
    }

    @Override
    public int longestPathBytes() {
        return LONGEST_KEY_BYTES;
    }

    @Override
    public Optional<State> lookUp() throws StoreException {
        return buckets.statesIn(key.bucket()).of(key);
    }

    @Override
    public void search(boolean shallow, Consumer<List<Found>> pages) throws StoreException {
        buckets.store()
                .pages(
                        key.with(key.prefix()),
                        shallow,
                        page -> pages.accept(page.objects().stream()
                                .map(object ->
                                        new Found(at(object.key()), ObjectStates.of(object), isFolderMark(object)))
                                .toList()));
    }

    /** Consoles mark a folder with a key that ends in a slash, and other tools with an empty object. */
    private boolean isFolderMark(ObjectStore.Listed object) {
        String name = key.with(object.key()).name();
        return name.isEmpty() || (object.size() == 0 && (!name.contains(".") || name.endsWith("_$folder$")));
    }

    @Override
    public String copyCommand(Location folder) {
        return "aws s3 cp --recursive " + Printable.forShell(toString()) + " " + Printable.forShell(folder.toString());
    }

    @Override
    public void probe() throws StoreException {
        buckets.store().find(key);
    }

    @Override
    public String folderUrl() throws StoreException {
        String inside = buckets.store().address(key.resolve("x"));
        return inside.substring(0, inside.length() - 1);
    }

    @Override
    public String signDownload(Duration life) throws StoreException {
        return buckets.store().signGet(key, life);
    }

    @Override
    public SignedUpload signUpload(String contentType, String note) throws StoreException {
        Map<String, String> metadata = note.isEmpty() ? Map.of() : Map.of(NOTE, note);
        Map<String, String> headers = new HashMap<>(Map.of("Content-Type", contentType));
        metadata.forEach((name, value) -> headers.put("x-amz-meta-" + name, value));
        return new SignedUpload(buckets.store().signPut(key, contentType, metadata, PUT_LIFE), headers);
    }

    @Override
    public Optional<String> note() throws IOException {
        return Optional.ofNullable(ask(store -> store.metadata(key)).get(NOTE));
    }

    @Override
    public void uploaded(long size, String etag) {
        written = etag.isEmpty() ? null : stamp(size, Instant.now(), etag);
    }

    /** Some servers tidy a path with dots or empty parts before they check its signature, and then find that wrong. */
    @Override
    public StoreException explain(ErrorDetail.HttpStatus answer) {
        StoreException refusal = BucketRefusals.answered(answer.status(), answer.code(), null);
        return refusal.reach() == StoreException.Reach.ALL && path().matches("(?s)(.*/)?\\.{0,2}/.*")
                ? new StoreException(Reasons.of(refusal), StoreException.Reach.OBJECT, null)
                : refusal;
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
            RemoteLocation.super.copyTo(copy);
        }
    }

    @Override
    public InputStream readAlone() throws IOException {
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

    @Override
    public void deleteAlone() throws IOException {
        ask(store -> {
            store.delete(key);
            return true;
        });
    }

    /** Deletes those of the keys that start with this one. */
    void deleteIf(Predicate<String> unwanted) throws IOException {
        for (ObjectStore.Listed object : startingAlike()) {
            if (unwanted.test(object.key())) {
                at(object.key()).deleteAlone();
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
        return StoreException.behind(failure)
                .filter(cause -> cause.reach() != StoreException.Reach.OBJECT)
                .isPresent();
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
