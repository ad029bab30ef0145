package io.renderfarm.client.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.packed.LongMap;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.BucketLocation;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;

/** An output folder in a bucket. Its outputs get the names that a disk would give them, so the two can be synced. */
final class OutInBucket extends OutFolder {
    private static final int LONGEST_KEY_BYTES = 1024;

    private final BucketLocation folder;

    /** The fingerprints of the keys of the sources that lie in it. */
    private final LongMap originals = new LongMap();

    OutInBucket(BucketKey typed) throws BadJobException {
        String key = typed.key().replaceFirst("/+$", "");
        if (!key.isEmpty() && !key.equals(plain(key))) {
            throw new BadJobException(typed + ": OUT may not have //, . or .. in its path");
        }
        this.folder = buckets().at(typed.with(key));
    }

    /** A relative path without empty parts, dots and steps up; empty if it leads outside. */
    private static String plain(String name) {
        ArrayDeque<String> parts = new ArrayDeque<>();
        for (String part : name.split("/", -1)) {
            if (part.equals("..") && parts.pollLast() == null) {
                return "";
            } else if (!part.isEmpty() && !part.equals(".") && !part.equals("..")) {
                parts.add(part);
            }
        }
        return String.join("/", parts);
    }

    @Override
    public String typed() {
        return folder.toString();
    }

    @Override
    public String typed(String name) {
        return folder.resolve(name).toString();
    }

    @Override
    public Location location() {
        return folder;
    }

    @Override
    Optional<BucketKey> key() {
        return Optional.of(folder.key());
    }

    @Override
    void protect(BucketKey object) {
        if (folder.key().holds(object)) {
            originals.add(Fingerprint.of(object.key()));
        }
    }

    @Override
    String admit(String name) throws IOException {
        String plain = plain(name);
        String key = folder.key().resolve(plain).key();
        if (plain.isEmpty() || name.startsWith("/") || plain.startsWith(StateFolder.NAME + "/")) {
            throw new IOException("the output " + typed(name) + " leads outside the output folder");
        } else if (key.getBytes(UTF_8).length > LONGEST_KEY_BYTES) {
            throw new IOException("the output " + typed(name) + " has a key of over " + LONGEST_KEY_BYTES + " bytes");
        } else if (originals.contains(Fingerprint.of(key))) {
            throw overwritesSource(name);
        }
        return plain;
    }

    @Override
    boolean isPlain(String name) {
        return true;
    }

    @Override
    void remove(String name) throws IOException {
        folder.resolve(name).deleteObject();
    }
}
