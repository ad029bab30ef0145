package io.renderfarm.client.job.journal;

import static java.util.Objects.requireNonNull;

import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.packed.PackedTexts;
import io.renderfarm.client.store.RemoteLocation;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * A remote store gets the journal's lines in batches, so a job that is killed leaves outputs that have none. Each upload
 * therefore carries its line as a note, and the next run takes it from there.
 */
public final class UploadNotes {
    /** It stands for the name, so that a copy of the file under another one is not taken for an output. */
    private static final int NAME_DIGITS = 16;

    private UploadNotes() {}

    /** Whoever may read the file sees its note, so it holds no name. */
    public static String of(Entry entry) {
        Provenance whole = requireNonNull(entry.provenance());
        Provenance nameless = new Provenance(whole.recipe(), "", whole.sourceMark(), whole.source(), whole.checksum());
        return new Entry(entry.fingerprint(), entry.size(), 0, hidden(entry.name()), entry.details(), nameless)
                .toLine()
                .strip();
    }

    private static String hidden(String name) {
        return HexFormat.of().toHexDigits(Fingerprint.of(name), NAME_DIGITS);
    }

    /** Adds to the journal the outputs that runs which have not ended had uploaded, and that still have their content. */
    public static void recover(StateFolder state, Journal journal) throws IOException {
        if (!(state.out() instanceof RemoteLocation out)) {
            return;
        }
        OptionalLong since = state.earliestUnfinishedStart();
        if (since.isEmpty()) {
            return;
        }
        LongMap known = new LongMap();
        journal.skim(entry -> known.add(
                Fingerprint.of(Objects.requireNonNullElse(entry.details().content(), 0L), entry.name())));
        List<String> unknown = new PackedTexts();
        out.listAll((name, stamp) -> {
            if (stamp.modified() >= since.getAsLong()
                    && !name.startsWith(StateFolder.NAME + "/")
                    && !known.contains(Fingerprint.of(Objects.requireNonNullElse(stamp.version(), 0L), name))) {
                unknown.add(name);
            }
        });
        for (String name : unknown) {
            Entry noted = out.resolve(name).note().map(Entry::parse).orElse(null);
            if (noted != null && noted.name().equals(hidden(name))) {
                journal.addIfIntact(
                        new Entry(noted.fingerprint(), noted.size(), 0, name, noted.details(), noted.provenance()));
            }
        }
    }
}
