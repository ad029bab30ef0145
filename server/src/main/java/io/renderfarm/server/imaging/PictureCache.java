package io.renderfarm.server.imaging;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decoded assets, up to a number of bytes; the least recently used go first. Slots share it. */
final class PictureCache {
    /** An asset's content hash, and the size that it was scaled to if it was. */
    record Key(String hash, @Nullable Size size) {}

    /** Makes a picture that is not in the cache. It must not use the cache itself. */
    interface Maker {
        Picture make() throws RenderException, InterruptedException;
    }

    private static final int ENTRY_OVERHEAD = 256;

    private final long capacity;
    private final Map<Key, Picture> pictures = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<Key> inTheMaking = new HashSet<>();
    private long bytes;

    PictureCache(long capacity) {
        this.capacity = capacity;
    }

    synchronized @Nullable Picture find(Key key) {
        return pictures.get(key);
    }

    /** Slots that want the same picture at once wait for the first of them to make it. */
    Picture get(Key key, Maker maker) throws RenderException, InterruptedException {
        synchronized (this) {
            while (inTheMaking.contains(key)) {
                wait();
            }
            Picture known = pictures.get(key);
            if (known != null) {
                return known;
            }
            inTheMaking.add(key);
        }
        Picture made = null;
        try {
            made = maker.make();
            return made;
        } finally {
            finished(key, made);
        }
    }

    private synchronized void finished(Key key, @Nullable Picture made) {
        inTheMaking.remove(key);
        notifyAll();
        if (made != null && weight(made) <= capacity) {
            pictures.put(key, made);
            bytes += weight(made);
            for (Iterator<Picture> eldest = pictures.values().iterator(); bytes > capacity; eldest.remove()) {
                bytes -= weight(eldest.next());
            }
        }
    }

    private static long weight(Picture picture) {
        return 4L * picture.argb().length + ENTRY_OVERHEAD;
    }
}
