package io.renderfarm.client.job.out;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.journal.StateJson;
import io.renderfarm.client.store.Draft;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * The manifests and reports that runs in an OUT have written, wherever they lie. Each describes one run and is replaced
 * by the next, of whichever job, unless someone has changed it. Its user holds the {@link StateFolder#takeTurn turn}.
 */
public final class RunFiles {
    private final OutFolder out;
    private final StateFolder state;
    private final Overwrites overwrites;
    private final Location record;

    public RunFiles(OutFolder out, StateFolder state, Overwrites overwrites) {
        this.out = out;
        this.state = state;
        this.overwrites = overwrites;
        this.record = state.common("run-files.json");
    }

    /** Where they were written. Some may be gone. */
    public List<Location> all() throws IOException {
        return StateJson.read(record).keySet().stream().map(out::locationAt).toList();
    }

    /** As {@link Overwrites#foresee}. */
    public boolean foresee(Location file) throws BadJobException, IOException {
        return overwrites.foresee(out.nameOf(file), file, this::isUnchanged);
    }

    private boolean isUnchanged(String name, Occupant file) throws IOException {
        String known = StateJson.read(record).get(name);
        OptionalLong checksum = known == null ? OptionalLong.empty() : file.checksum();
        return known != null
                && checksum.isPresent()
                && List.of(known.split(" ", -1)).contains(Long.toHexString(checksum.getAsLong()));
    }

    /** Returns false if another file has the name and is to stay. */
    public boolean write(Location file, NewFile.Content content) throws IOException {
        String name = out.nameOf(file);
        CRC32C checksum = new CRC32C();
        try (Draft draft = file.parent().draft(".renderfarm-" + Identity.fresh() + ".tmp")) {
            draft.write(stream -> content.writeTo(new CheckedOutputStream(stream, checksum)));
            if (!overwrites.makeWay(name, file, draft.size(), checksum.getValue(), this::isUnchanged)) {
                return false;
            }
            record(name, checksum.getValue());
            draft.publish(file);
            return true;
        }
    }

    /** Records a file that has just the content that this run would write, as one of an earlier release may. */
    public void remember(Location file) throws IOException {
        if (!StateJson.read(record).containsKey(out.nameOf(file))) {
            record(out.nameOf(file), file.checksum());
        }
    }

    /** The checksum before it stays too, as the job may be killed before the file is replaced. */
    private void record(String name, long checksum) throws IOException {
        Map<String, String> all = new HashMap<>(StateJson.read(record));
        String before = all.getOrDefault(name, "").replaceFirst(" .*", "");
        all.put(name, (Long.toHexString(checksum) + " " + before).strip());
        StateJson.write(state, record, all);
    }
}
