package io.renderfarm.client.packed;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.TimeUnit;

/**
 * A 64-bit hash of everything that decides an output: FNV-1a over characters and bytes, then SplitMix64's finaliser.
 * Journals and shards depend on its values, so they never change. It tells edits apart and is no defence against
 * forgery.
 */
public final class Fingerprint {
    private static final long BASIS = 0xcbf29ce484222325L;
    private static final long PRIME = 0x100000001b3L;

    private Fingerprint() {}

    public static long of(String text) {
        return of(0, text);
    }

    /** Adds text to an earlier fingerprint. */
    public static long of(long seed, String text) {
        long hash = BASIS;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * PRIME;
        }
        return of(seed, hash);
    }

    /** Adds a number to an earlier fingerprint. */
    public static long of(long seed, long value) {
        return mix(mix(seed) + value);
    }

    /** Adds a file's size and time of last change. */
    public static long of(long seed, BasicFileAttributes file) {
        return of(of(seed, file.size()), file.lastModifiedTime().to(TimeUnit.MICROSECONDS));
    }

    /** Adds a file's size and time of last change. */
    public static long ofFile(long seed, Path file) throws IOException {
        return of(seed, Files.readAttributes(file, BasicFileAttributes.class));
    }

    /** Of a file's bytes, for a file that every output depends on: merely touching it must not redo them all. */
    public static long ofContent(Path file) throws IOException {
        long hash = BASIS;
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                for (int i = 0; i < count; i++) {
                    hash = (hash ^ (buffer[i] & 0xff)) * PRIME;
                }
            }
        }
        return hash;
    }

    private static long mix(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }
}
