package io.renderfarm.client.job.out;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.packed.PackedTexts;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Decides about every file that stands where a job is about to write. The job's own, and one that has the new bytes
 * already, simply go. Any other is dealt with as {@code --existing} says, and is counted. Any thread may call.
 */
public final class Overwrites {
    /** Says whether a file is the job's to destroy. */
    public interface Ownership {
        boolean contains(String name, Occupant file) throws IOException;
    }

    private final OutFolder out;
    private final Existing existing;
    private final Backups backups;
    private final LongMap earlierSources;
    private final List<String> replaced = new PackedTexts();
    private final List<String> kept = new PackedTexts();
    private final LongMap keptNames = new LongMap();

    /** {@code earlierSources} has the places of sources that this run does not see, as a retry does not see most of its job's. */
    public Overwrites(OutFolder out, Existing existing, Backups backups, LongMap earlierSources) {
        this.out = out;
        this.existing = existing;
        this.backups = backups;
        this.earlierSources = earlierSources;
    }

    public Existing existing() {
        return existing;
    }

    public Backups backups() {
        return backups;
    }

    /** The files that were in the way and have been replaced, or in a dry run would be, as the user would write them. */
    public List<String> replaced() {
        return replaced;
    }

    /** The same of those that stay in place of an output. */
    public List<String> kept() {
        return kept;
    }

    /**
     * Looks at a name before its output is made, when the new bytes are not known yet.
     *
     * @return whether the output is still to be made
     * @throws BadJobException if a file is in the way and that is to refuse the job
     */
    public boolean foresee(String name, Location target, Ownership own) throws BadJobException, IOException {
        Optional<Occupant> file = Occupant.of(target);
        if (file.isEmpty() || own.contains(name, file.get())) {
            return true;
        } else if (existing == Existing.FAIL) {
            throw new BadJobException(refusal(target));
        }
        if (existing == Existing.KEEP) {
            keep(name, target);
            return false;
        } else if (isEarlierSource(target)) {
            throw new BadJobException(Reasons.of(out.overwritesSource(name)));
        }
        replaced.add(out.shown(target));
        return true;
    }

    private boolean isEarlierSource(Location target) {
        return !earlierSources.isEmpty() && earlierSources.contains(out.placeOf(target));
    }

    private synchronized void keep(String name, Location target) {
        if (keptNames.add(Fingerprint.of(name))) {
            kept.add(out.shown(target));
        }
    }

    /** Whether the file with this name has been found to be someone else's, and stays. */
    public synchronized boolean isKept(String name) {
        return keptNames.contains(Fingerprint.of(name));
    }

    /** Whether a real run needs {@link #foresee}: it neither renders what it would throw away, nor fails halfway. */
    public boolean needsForesight() {
        return existing == Existing.KEEP || existing == Existing.FAIL;
    }

    /**
     * Is called just before new content takes a name.
     *
     * @return false if it must not, as the file there is to stay
     */
    public boolean makeWay(String name, Location target, long size, long checksum, Ownership own) throws IOException {
        Optional<Occupant> file = Occupant.of(target);
        if (file.isEmpty() || own.contains(name, file.get()) || file.get().holds(size, checksum)) {
            return true;
        } else if (existing != Existing.KEEP && isEarlierSource(target)) {
            throw out.overwritesSource(name);
        }
        switch (existing) {
            case BACKUP -> backUp(name, target);
            case REPLACE -> {}
            case KEEP -> {
                keep(name, target);
                return false;
            }
            case FAIL -> throw new IOException(refusal(target));
        }
        replaced.add(out.shown(target));
        return true;
    }

    private void backUp(String name, Location target) throws IOException {
        try {
            backups.keep(name, target);
        } catch (IOException e) {
            throw new IOException(
                    out.shown(target) + " is in the way, and cannot be backed up: " + Reasons.withoutFile(e), e);
        }
    }

    private String refusal(Location target) {
        return out.shown(target)
                + " is in the way: this job did not make it, or it was changed since, and --existing is"
                + " fail; move it, choose another OUT, or use --existing backup, replace or keep";
    }
}
