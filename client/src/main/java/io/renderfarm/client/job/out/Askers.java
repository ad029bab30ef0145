package io.renderfarm.client.job.out;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.journal.StateJson;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Who has asked for outputs in an OUT: this job's askers, and those that other runs have left in {@code askers.json}. */
public final class Askers {
    private static final HexFormat HEX = HexFormat.of();

    /** Who stands behind a line of the journal. */
    public enum Claim {
        THIS_JOB,
        OTHER_JOB,
        /** A job that has run only with an earlier release, which did not record where its INPUT is. */
        UNRECORDED_JOB,
        /** The INPUT is no longer where it was, or the line does not say who asked. */
        NOBODY
    }

    private final OutFolder out;
    private final StateFolder state;
    private final Map<Long, Asker> own;
    private final OptionalLong series;
    private final Map<String, String> recorded = new HashMap<>();
    private final Map<Long, Claim> claims = new HashMap<>();

    /** {@code series} is the source that a scene's numbered rows are recorded with, whatever their data file. */
    public Askers(OutFolder out, StateFolder state, Map<Long, Asker> own, OptionalLong series) throws IOException {
        this.out = out;
        this.state = state;
        this.own = own;
        this.series = series;
        for (Location file : state.filesOfAllShards("askers", ".json")) {
            recorded.putAll(StateJson.read(file));
        }
    }

    public Claim claimOn(Entry entry) {
        long asker = entry.details().asker();
        if (asker == Asker.UNKNOWN) {
            return Claim.NOBODY;
        }
        return own.containsKey(asker)
                        || (series.isPresent()
                                && series.getAsLong() == entry.details().source())
                ? Claim.THIS_JOB
                : claims.computeIfAbsent(asker, this::claimOf);
    }

    private Claim claimOf(long asker) {
        String path = recorded.get(HEX.toHexDigits(asker));
        try {
            if (path == null) {
                return Claim.UNRECORDED_JOB;
            }
            return !path.isEmpty() && Files.notExists(out.fileAt(path)) ? Claim.NOBODY : Claim.OTHER_JOB;
        } catch (InvalidPathException ofAnotherSystem) {
            return Claim.OTHER_JOB;
        }
    }

    /** Where an asker was when it last ran, if that is recorded. */
    public Optional<String> pathOf(long asker) {
        return Optional.ofNullable(recorded.get(HEX.toHexDigits(asker)))
                .filter(path -> !path.isEmpty())
                .map(path -> out.fileAt(path).normalize().toString());
    }

    /** Records this job's askers. The state folder must be locked. */
    public void save() throws IOException {
        boolean anyNew = false;
        for (Asker asker : own.values()) {
            if (asker.fingerprint() != Asker.UNKNOWN) {
                anyNew |= recorded.putIfAbsent(HEX.toHexDigits(asker.fingerprint()), asker.path()) == null;
            }
        }
        if (anyNew) {
            StateJson.write(state, state.file("askers", ".json"), recorded);
        }
    }
}
