package io.renderfarm.client.store.bucket;

import io.renderfarm.client.store.StoreException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The requests that renderfarm makes of S3. Each is repeated, with growing pauses, while the server is busy or the
 * connection fails, and then throws {@link StoreException}. Any thread may call.
 */
public interface ObjectStore {
    /** The most keys that S3 gives in one reply. */
    int PAGE_KEYS = 1000;

    /** An object as a listing shows it. */
    record Listed(String key, long size, String etag, Instant modified) {}

    /**
     * One reply to a listing, in the order of the keys.
     *
     * @param folders the prefixes, each with its last slash, that a shallow listing left unopened
     * @param next what asks for the page after it, or null if it is the last
     * @param now by the server's clock
     */
    record Listing(
            List<Listed> objects,
            List<String> folders,
            @Nullable String next,
            Instant now) {
        Optional<Listed> find(BucketKey object) {
            return objects.stream()
                    .filter(each -> each.key().equals(object.key()))
                    .findFirst();
        }
    }

    /** Lists the keys that start with this one; if {@code shallow}, only up to their next slash. */
    Listing list(BucketKey start, boolean shallow, int most, @Nullable String next) throws StoreException;

    /** Asks of one object, which takes no permission to list. */
    Optional<Listed> head(BucketKey object) throws StoreException;

    /** What the object was written with; nothing if there is no such object. */
    Map<String, String> metadata(BucketKey object) throws StoreException;

    /** Replaces the file's content with the whole object's; false if there is no such object. */
    boolean get(BucketKey object, Path file) throws StoreException;

    void put(BucketKey object, Path file, String contentType) throws StoreException;

    void put(BucketKey object, byte[] content, String contentType) throws StoreException;

    /** Writes text unless the object exists, and says whether it did. Some servers cannot tell, and always write. */
    boolean create(BucketKey object, String text) throws StoreException;

    /** Has the server copy an object, with its type and metadata. */
    void copy(BucketKey object, BucketKey copy) throws StoreException;

    void delete(BucketKey object) throws StoreException;

    /** The http or https URL, with no signature. */
    String address(BucketKey object) throws StoreException;

    /** A URL with which anyone can read the object for so long. */
    String signGet(BucketKey object, Duration life) throws StoreException;

    /** A URL with which anyone can write the object, with this type and metadata, for so long. */
    String signPut(BucketKey object, String contentType, Map<String, String> metadata, Duration life)
            throws StoreException;

    /** Goes through a whole listing, with one page in memory at a time. */
    default void pages(BucketKey start, boolean shallow, Consumer<Listing> reader) throws StoreException {
        String next = null;
        do {
            Listing page = list(start, shallow, PAGE_KEYS, next);
            reader.accept(page);
            next = page.next();
        } while (next != null);
    }

    /** Looks for one object by a listing. To a HEAD, S3 often answers for a missing key that access is denied. */
    default Optional<Listed> find(BucketKey object) throws StoreException {
        return list(object, false, 1, null).find(object);
    }
}
