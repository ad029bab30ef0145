package io.renderfarm.client.job.out;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.SameFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** An output folder on a disk, where links give a file many paths. */
final class OutOnDisk extends OutFolder {
    private static final int MOST_REMEMBERED_FOLDERS = 10_000;

    private final Path typed;
    private final Path real;
    private final Originals originals = new Originals();
    private final Set<Path> foldersInside = ConcurrentHashMap.newKeySet();

    OutOnDisk(Path typed) throws BadJobException {
        this.typed = typed;
        this.real = SameFiles.real(typed);
        if (Files.exists(real) && !Files.isDirectory(real)) {
            throw new BadJobException(typed + ": is a file; -o names the folder for the outputs");
        }
    }

    @Override
    public String typed() {
        return typed.toString();
    }

    @Override
    public String typed(String name) {
        return typed.resolve(name).toString();
    }

    @Override
    public Location location() {
        return new FileLocation(real);
    }

    @Override
    public String shown(Location location) {
        return location.file()
                .map(file -> (file.startsWith(real) ? typed.resolve(real.relativize(file)) : file).toString())
                .orElseGet(location::toString);
    }

    @Override
    public void protect(Path file, BasicFileAttributes attributes) {
        originals.add(file, attributes);
    }

    @Override
    public String admit(String name) throws IOException {
        Path file;
        try {
            file = real.resolve(name).normalize();
        } catch (InvalidPathException e) {
            throw new IOException("the output '" + name + "' cannot be a file's name here", e);
        }
        Path folder = file.getParent();
        if (folder == null || !foldersInside.contains(folder)) {
            if (folder == null || !isInside(SameFiles.real(folder))) {
                throw new IOException("the output " + typed.resolve(name)
                        + " leads outside the output folder, by its name or through a link");
            }
            if (foldersInside.size() > MOST_REMEMBERED_FOLDERS) {
                foldersInside.clear();
            }
            foldersInside.add(folder);
        }
        if (originals.contains(file)) {
            throw overwritesSource(name);
        }
        return real.relativize(file).toString().replace(File.separatorChar, '/');
    }

    private boolean isInside(Path folder) {
        return folder.startsWith(real)
                && !real.relativize(folder).getName(0).toString().equalsIgnoreCase(StateFolder.NAME);
    }

    @Override
    public String restoreCommand(Location backups) {
        return "cp -pR -- " + Printable.forShell(shown(backups)) + "/. " + Printable.forShell(typed());
    }

    @Override
    public boolean mayHold(String name) {
        return Files.exists(real.resolve(name), LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public boolean isPlain(String name) {
        return Files.isRegularFile(real.resolve(name), LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public void remove(String name) throws IOException {
        Path file = real.resolve(name);
        Files.deleteIfExists(file);
        try {
            for (Path folder = file.getParent();
                    folder != null && !folder.equals(real) && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS);
                    folder = folder.getParent()) {
                Files.delete(folder);
            }
        } catch (DirectoryNotEmptyException inUse) {
            // It holds other files, and so do the folders above it.
        }
    }
}
