package io.renderfarm.client.job.out;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import java.io.IOException;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** An output folder in a remote store. Its outputs get the names that a disk would give them, so the two can be synced. */
final class OutInRemoteStore extends OutFolder {
    private final RemoteLocation folder;

    /** The fingerprints of the names of the sources that lie in it. */
    private final LongMap originals = new LongMap();

    private @Nullable LongMap listed;

    OutInRemoteStore(String typed) throws BadJobException {
        RemoteLocation named = stores().remote(typed);
        String path = named.path().replaceFirst("/+$", "");
        if (!path.isEmpty() && !path.equals(plain(path))) {
            throw new BadJobException(named + ": OUT may not have //, . or .. in its path");
        }
        this.folder = named.at(path);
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
    public void protect(RemoteLocation file) {
        folder.pathOf(file).ifPresent(name -> originals.add(Fingerprint.of(name)));
    }

    @Override
    public String admit(String name) throws IOException {
        String plain = plain(name);
        if (plain.isEmpty() || name.startsWith("/") || plain.startsWith(StateFolder.NAME + "/")) {
            throw new IOException("the output " + typed(name) + " leads outside the output folder");
        } else if (folder.resolve(plain).path().getBytes(UTF_8).length > folder.longestPathBytes()) {
            throw new IOException(
                    "the output " + typed(name) + " has a key of over " + folder.longestPathBytes() + " bytes");
        } else if (originals.contains(Fingerprint.of(plain))) {
            throw overwritesSource(name);
        }
        return plain;
    }

    @Override
    public String restoreCommand(Location backups) {
        return folder.resolve(nameOf(backups)).copyCommand(folder);
    }

    @Override
    public boolean mayHold(String name) throws IOException {
        if (listed == null) {
            LongMap names = new LongMap();
            folder.listAll((each, stamp) -> names.add(Fingerprint.of(each)));
            listed = names;
        }
        return listed.contains(Fingerprint.of(name));
    }

    @Override
    public boolean isPlain(String name) {
        return true;
    }

    @Override
    public void remove(String name) throws IOException {
        folder.resolve(name).deleteAlone();
    }
}
