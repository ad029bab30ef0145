package io.renderfarm.client.job.manifest;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.wire.Look;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import java.util.function.BiPredicate;

/** The old outputs that keep their entries in a manifest. Each is intact. */
public final class KeptFiles {
    private static final int THIS_JOB = 0;

    private final LongMap files = new LongMap();

    /** From a source's name and ThumbHash to the owner of its files. */
    private final LongMap owners = new LongMap();

    public void addOwn(Entry entry) {
        files.add(key(THIS_JOB, entry.name(), entry.size()));
    }

    /**
     * A retry does not know the job's other INPUTs from another job, which may have replaced a file. So such a file counts
     * only for an entry whose picture its asker has described just so.
     */
    public void addOfAnotherAsker(Entry entry) {
        int owner = 1 + (int) Long.remainderUnsigned(entry.details().asker(), Integer.MAX_VALUE - 2);
        files.add(key(owner, entry.name(), entry.size()));
        Look look = entry.details().look();
        if (look != null) {
            owners.putIfAbsent(picture(entry.sourceName().orElse(""), look.thumbhash()), owner);
        }
    }

    boolean isEmpty() {
        return files.isEmpty();
    }

    /** Tells by their paths and sizes which of an entry's files are kept. */
    BiPredicate<String, Long> of(Json image) {
        int named = owners.get(picture(image.text("source"), image.text("thumbhash")));
        // Lines of earlier releases do not name their sources.
        int owner = named != LongMap.ABSENT ? named : owners.get(picture("", image.text("thumbhash")));
        return (path, bytes) -> files.contains(key(THIS_JOB, path, bytes)) || files.contains(key(owner, path, bytes));
    }

    private static long picture(String source, String thumbhash) {
        return Fingerprint.of(Fingerprint.of(source), thumbhash);
    }

    private static long key(int owner, String path, long bytes) {
        return Fingerprint.of(Fingerprint.of(owner, bytes), path);
    }
}
