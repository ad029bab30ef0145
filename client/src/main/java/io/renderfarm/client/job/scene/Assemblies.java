package io.renderfarm.client.job.scene;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.store.FileDraft;
import io.renderfarm.client.store.FileLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The files that are made from all the frames. Each appears whole, by a rename, or not at all. */
final class Assemblies {
    private final Map<Assembler.Kind, Path> targets;

    /** Checks, before any frame is drawn, that they can be made and would destroy none of the files that the job reads. */
    Assemblies(Map<Assembler.Kind, Path> targets, List<Path> reads) throws IOException, InterruptedException {
        this.targets = targets;
        Set<Path> taken = new HashSet<>();
        for (Map.Entry<Assembler.Kind, Path> target : targets.entrySet()) {
            Path file = target.getValue();
            String extension = switch (target.getKey()) {
                case GIF -> ".gif";
                case MP4 -> ".mp4";
                case SPRITE_SHEET, CONTACT_SHEET -> ".png";
            };
            if (!file.toString().toLowerCase(Locale.ROOT).endsWith(extension) || Files.isDirectory(file)) {
                throw new IOException(file + " must be a file whose name ends with " + extension);
            }
            if (!taken.add(file.toAbsolutePath().normalize())) {
                throw new IOException(file + " is named for both sheets");
            }
            requireApart(file, reads, "which the scene reads");
            Services.find(Assembler.class).require(target.getKey());
        }
    }

    List<Path> files() {
        return List.copyOf(targets.values());
    }

    void write(Assembler.Reel reel) throws IOException, InterruptedException {
        for (Map.Entry<Assembler.Kind, Path> target : targets.entrySet()) {
            Path file = target.getValue().toAbsolutePath();
            requireApart(file, reel.stills().stream().map(Assembler.Still::file).toList(), "which is a frame");

            // One name for every run, so that what a killed run left is replaced by the next.
            Path partial = file.resolveSibling("." + file.getFileName() + ".part");
            try (FileDraft draft = new FileDraft(partial)) {
                Files.deleteIfExists(partial);
                Services.find(Assembler.class).assemble(target.getKey(), reel, Path.of(draft.address()));
                draft.sync();
                draft.publish(new FileLocation(file));
            } catch (IOException e) {
                throw new IOException("cannot make " + target.getValue() + ": " + Reasons.of(e), e);
            }
        }
    }

    private static void requireApart(Path target, List<Path> others, String what) throws IOException {
        for (Path other : Files.exists(target) ? others : List.<Path>of()) {
            if (Files.exists(other) && Files.isSameFile(target, other)) {
                throw new IOException("assembling would overwrite " + other + ", " + what);
            }
        }
    }
}
