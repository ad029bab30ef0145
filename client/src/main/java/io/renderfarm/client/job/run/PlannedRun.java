package io.renderfarm.client.job.run;

import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.journal.UploadNotes;
import io.renderfarm.client.job.out.Askers;
import io.renderfarm.client.job.out.Backups;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.out.Overwrites;
import io.renderfarm.client.job.out.OwnFiles;
import io.renderfarm.client.job.out.RunFiles;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.job.plan.LeftoverSearch;
import io.renderfarm.client.job.plan.Leftovers;
import io.renderfarm.client.job.plan.OtherLines;
import io.renderfarm.client.job.plan.Plan;
import io.renderfarm.client.job.request.Job;
import io.renderfarm.client.job.source.Sources;
import io.renderfarm.client.packed.LongMap;
import java.io.IOException;

/**
 * A run that has been planned against what OUT holds, and all that its steps share.
 *
 * @param otherLines the journal's lines that show nothing to be up to date
 */
record PlannedRun(
        Sources sources,
        StateFolder state,
        Journal journal,
        Plan plan,
        Askers askers,
        OtherLines otherLines,
        Overwrites overwrites,
        RunFiles runFiles,
        FrameLogs logs) {
    /** Reads OUT's records, and changes nothing there. No output from before {@code trustedFromMillis} is up to date. */
    static PlannedRun of(
            Job job,
            Sources sources,
            StateFolder state,
            Journal journal,
            Plan plan,
            Backups backups,
            long trustedFromMillis)
            throws IOException {
        OutFolder out = sources.out();
        Askers askers = new Askers(out, state, sources.askers(), job.series(out));
        OtherLines otherLines = new OtherLines(plan, askers);
        LongMap earlierSources = new LongMap();
        if (sources.narrowedBy().isPresent()) {
            journal.replay(line -> earlierSources.add(line.entry().details().source()));
        }
        Overwrites overwrites = new Overwrites(out, job.existing(), backups, earlierSources);
        PlannedRun run = new PlannedRun(
                sources,
                state,
                journal,
                plan,
                askers,
                otherLines,
                overwrites,
                new RunFiles(out, state, overwrites),
                new FrameLogs(state, out));
        UploadNotes.recover(state, journal);
        plan.consult(journal, trustedFromMillis, otherLines);
        if (run.isWholeJob()) {
            otherLines.inheritFromMovedInputs(journal);
        }
        return run;
    }

    OutFolder out() {
        return sources.out();
    }

    OwnFiles ownFiles() {
        return otherLines.ownFiles();
    }

    /** A shard or a retry cannot tell which outputs the job no longer asks for. */
    boolean isWholeJob() {
        return state.shard().count() == 1 && sources.narrowedBy().isEmpty();
    }

    /** What nothing asks for now, given the sources that have failed. */
    Leftovers leftovers(Iterable<Item> failed) throws IOException {
        return isWholeJob() ? LeftoverSearch.find(plan, otherLines, sources.doubts(), failed) : Leftovers.NONE;
    }
}
