package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.client.job.journal.Details;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.Provenance;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.scene.Assembly;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the journal of assembled files says: which of them are up to date, by their frames' times or else their content. */
final class AssemblyRecords implements Closeable {
    private final OutFolder out;
    private final long asker;
    private final Journal journal;
    private final Set<Long> fingerprints = new HashSet<>();
    private final Map<Long, Entry> byContent = new HashMap<>();

    AssemblyRecords(PlannedRun run, long asker) throws IOException {
        this.out = run.out();
        this.asker = asker;
        this.journal = Journal.ofAssemblies(run.state());
        journal.replay(line -> line.intact().ifPresent(entry -> {
            fingerprints.add(entry.fingerprint());
            if (entry.provenance() != null) {
                byContent.put(entry.provenance().recipe(), entry);
            }
        }));
    }

    void begin() throws IOException {
        journal.begin();
    }

    /** Whether the file is there, and no frame has been touched since it was made. */
    boolean hasByTime(Assembly assembly, Assembler.Reel reel) throws IOException {
        return fingerprints.contains(fingerprint(assembly, reel, Fingerprint::ofFile));
    }

    /** The line of the file, if it was made from frames with the same content. They are read for that. */
    Optional<Entry> findByContent(Assembly assembly, Assembler.Reel reel) throws IOException {
        return byContent.isEmpty()
                ? Optional.empty()
                : Optional.ofNullable(byContent.get(contentFingerprint(assembly, reel)));
    }

    /** Gives a line that was found by content the frames' present times. */
    void renew(Entry entry, Assembly assembly, Assembler.Reel reel) throws IOException {
        journal.append(List.of(entry.askedAs(
                fingerprint(assembly, reel, Fingerprint::ofFile), Details.of(asker), entry.provenance())));
    }

    /** Records a file that is about to take its name. */
    void add(Assembly assembly, Assembler.Reel reel, Location.Stamp draft, long checksum) throws IOException {
        journal.append(List.of(Entry.of(
                fingerprint(assembly, reel, Fingerprint::ofFile),
                draft,
                out.nameOf(assembly.file()),
                Details.of(asker),
                new Provenance(contentFingerprint(assembly, reel), "", 0, null, checksum))));
    }

    private interface FrameHash {
        long add(long seed, Path frame) throws IOException;
    }

    private long contentFingerprint(Assembly assembly, Assembler.Reel reel) throws IOException {
        return fingerprint(
                assembly,
                reel,
                (seed, frame) ->
                        Fingerprint.of(Fingerprint.of(seed, Files.size(frame)), new FileLocation(frame).checksum()));
    }

    private long fingerprint(Assembly assembly, Assembler.Reel reel, FrameHash frames) throws IOException {
        long fingerprint = Fingerprint.of(String.join(
                " ",
                assembly.kind().name(),
                out.nameOf(assembly.file()),
                reel.fps() + " " + reel.columns(),
                reel.page().width() + " " + reel.page().height() + " "
                        + reel.page().dpi()));
        // Only what is given counts, so that the files of releases without these options stay up to date.
        Assembler.Extras extras = reel.extras();
        if (assembly.kind() == Assembler.Kind.PDF && (extras.paper() != null || extras.cropMarks())) {
            fingerprint = Fingerprint.of(fingerprint, extras.paper() + " " + extras.cropMarks());
        } else if (assembly.kind() == Assembler.Kind.MP4 && extras.audio() != null) {
            fingerprint = frames.add(fingerprint, extras.audio());
        }
        for (Assembler.Still still : reel.stills()) {
            fingerprint = frames.add(Fingerprint.of(fingerprint, still.hold() + " " + still.label()), still.file());
        }
        return fingerprint;
    }

    @Override
    public void close() {
        journal.close();
    }
}
