package io.renderfarm.client.job.out;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/**
 * The files that a job may destroy, by replacing or by pruning them: those that the journal shows it to have made, that
 * nobody has changed since, and that no other job asks for too.
 */
public final class OwnFiles {
    private static final int SURELY = 1;
    private static final int PERHAPS = 0;

    private final boolean onDisk;
    private final UnaryOperator<String> folded;
    private final LongMap ours = new LongMap();

    /** With {@link #SURELY} or {@link #PERHAPS}, by whether that other job is known to exist still. */
    private final LongMap others = new LongMap();

    /** {@code folded} gives a name in the one spelling that stands for all that OUT takes for the same. */
    public OwnFiles(OutFolder out, UnaryOperator<String> folded) {
        this.onDisk = out.location().file().isPresent();
        this.folded = folded;
    }

    public void addOwn(Entry entry) {
        ours.add(key(entry));
    }

    public void addOtherJobs(Entry entry) {
        others.putIfAbsent(key(entry), SURELY);
    }

    public void addUnrecordedJobs(Entry entry) {
        others.putIfAbsent(key(entry), PERHAPS);
    }

    /** Whether this job, or another that is known to exist, has a line for the same file. */
    public boolean isClaimed(Entry entry) {
        return ours.contains(key(entry)) || others.get(key(entry)) == SURELY;
    }

    /** On a disk the checksum is the surest sign. In a remote store the version is as sure, and costs no download. */
    private long key(Entry entry) {
        Long content = onDisk && entry.checksum() != null
                ? entry.checksum()
                : entry.details().content();
        return key(entry.name(), entry.size(), content != null ? content : entry.modified());
    }

    private long key(String name, long size, long content) {
        return Fingerprint.of(Fingerprint.of(size, content), folded.apply(name));
    }

    /** Whether another job has a line for the same file. */
    public boolean isAskedForByAnother(Entry entry) {
        return others.contains(key(entry)) || others.contains(key(entry.name(), entry.size(), entry.modified()));
    }

    public boolean contains(String name, Occupant file) throws IOException {
        return has(ours, name, file) && !has(others, name, file);
    }

    private boolean has(LongMap files, String name, Occupant file) throws IOException {
        Location.Stamp stamp = file.stamp().orElse(null);
        if (stamp == null || files.isEmpty()) {
            return false;
        } else if (files.contains(
                key(name, stamp.size(), Objects.requireNonNullElse(stamp.version(), stamp.modified())))) {
            return true;
        }
        OptionalLong checksum = file.isOnDisk() ? file.checksum() : OptionalLong.empty();
        return checksum.isPresent() && files.contains(key(name, stamp.size(), checksum.getAsLong()));
    }
}
