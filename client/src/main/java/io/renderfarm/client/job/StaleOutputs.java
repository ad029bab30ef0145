package io.renderfarm.client.job;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The files that OUT's journal shows to have been made here, that nobody has changed since, and that the job no longer
 * asks for. Only these are ever pruned.
 */
public final class StaleOutputs {
    private final OutFolder out;
    private final Plan plan;
    private final List<Entry> candidates = new ArrayList<>();

    public StaleOutputs(OutFolder out, Plan plan) {
        this.out = out;
        this.plan = plan;
    }

    /** Takes a line of the journal that is not up to date for any of the job's outputs. */
    public void consider(Entry entry) {
        if (!plan.claims(entry.name())) {
            candidates.add(entry);
        }
    }

    /** Adds the assembled files of the kinds that the job makes. A job that asks for no video leaves videos alone. */
    public void considerAssemblies(StateFolder state, List<Path> targets) throws IOException {
        Set<String> names = new HashSet<>();
        Set<String> extensions = new HashSet<>();
        for (Path target : targets) {
            names.add(plan.key(out.nameOf(target)));
            extensions.add(NameTemplate.extensionOf(target.toString()));
        }
        candidates.removeIf(entry -> names.contains(plan.key(entry.name())));
        try (Journal journal = Journal.ofAssemblies(state)) {
            journal.replay(any -> true, entry -> {
                if (extensions.contains(NameTemplate.extensionOf(entry.name()))
                        && !names.contains(plan.key(entry.name()))) {
                    consider(entry);
                }
            });
        }
    }

    /**
     * Their names under OUT, as things stand now.
     *
     * @param failed sources that were not rendered, whose earlier outputs stay whatever their extension
     */
    public List<String> names(Collection<Item> failed) {
        Set<String> kept = new HashSet<>();
        for (Item item : candidates.isEmpty() ? List.<Item>of() : failed) {
            plan.expectedNames(item).forEach(name -> kept.add(stem(name)));
        }
        Set<String> names = new TreeSet<>();
        for (Entry entry : candidates) {
            if (!plan.claims(entry.name()) && !kept.contains(stem(entry.name())) && isOurs(entry)) {
                names.add(entry.name());
            }
        }
        return List.copyOf(names);
    }

    /** Deletes one of the {@link #names}, and the folders under OUT that this leaves empty. */
    public void remove(String name) throws IOException {
        Path file = out.path().resolve(name);
        Files.deleteIfExists(file);
        try {
            for (Path folder = file.getParent();
                    folder != null
                            && !folder.equals(out.path())
                            && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS);
                    folder = folder.getParent()) {
                Files.delete(folder);
            }
        } catch (DirectoryNotEmptyException inUse) {
            // It holds other files, and so do the folders above it.
        }
    }

    /** A journal is a file that anyone may have edited, so its names are held to the rule for outputs. */
    private boolean isOurs(Entry entry) {
        try {
            return entry.isIntact(out.location())
                    && out.admit(entry.name()).equals(entry.name())
                    && Files.isRegularFile(out.path().resolve(entry.name()), LinkOption.NOFOLLOW_LINKS);
        } catch (IOException outsideOrASource) {
            return false;
        }
    }

    private String stem(String name) {
        return plan.key(name.substring(0, NameTemplate.extensionDot(name)));
    }
}
