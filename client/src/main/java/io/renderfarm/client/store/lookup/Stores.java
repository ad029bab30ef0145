package io.renderfarm.client.store.lookup;

import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.Buckets;
import java.net.URI;
import java.nio.file.Path;

/** Makes locations of what users and programs write. It connects to a store when that is first used, and then stays connected. */
public final class Stores {
    private final Buckets buckets = new Buckets();

    /** Whether a text names something in a remote store. */
    public static boolean isRemote(String typed) {
        return BucketKey.isOne(typed);
    }

    public static boolean isRemote(URI url) {
        return BucketKey.isOne(url);
    }

    /**
     * A file or folder on a disk or in a remote store.
     *
     * @throws IllegalArgumentException with a message for users
     */
    public Location locate(String typed) {
        return isRemote(typed) ? remote(typed) : new FileLocation(Path.of(typed));
    }

    /** As {@link #locate}, for a text that {@link #isRemote(String) is remote}. */
    public RemoteLocation remote(String typed) {
        return buckets.at(BucketKey.parse(typed));
    }

    /**
     * A file, by a URI in which its path is escaped.
     *
     * @throws IllegalArgumentException if it names none
     */
    public RemoteLocation remote(URI url) {
        return buckets.at(BucketKey.of(url));
    }
}
