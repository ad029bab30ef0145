package io.renderfarm.client.job.scene;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.store.FileDraft;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.SameFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/**
 * One file that is made from finished frames. It appears whole, by a rename, or not at all.
 *
 * @param ownRow whether it is one of several, and holds a single row
 */
public record Assembly(Assembler.Kind kind, Path file, RowFrames frames, boolean ownRow) {
    /** Is shown the finished draft, and says whether it may take the file's name. */
    public interface Gate {
        boolean admits(Path draft) throws IOException;
    }

    /** Its file's name without the extension. */
    public String title() {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    /** Its pictures, given each frame's file. */
    public List<Assembler.Still> stills(Function<RowFrame, Path> fileOf) {
        return frames.stream()
                .map(frame -> new Assembler.Still(fileOf.apply(frame), frame.label(), frame.hold()))
                .toList();
    }

    /** Returns whether the file was written. */
    public boolean write(Assembler.Reel reel, Gate gate) throws IOException, InterruptedException {
        Path target = file.toAbsolutePath();
        requireApart(reel.stills().stream().map(Assembler.Still::file).toList(), "which is a frame");
        // One name for every run, so that what a killed run left is replaced by the next.
        Path partial = target.resolveSibling("." + target.getFileName() + ".part");
        try (FileDraft draft = new FileDraft(partial)) {
            Files.deleteIfExists(partial);
            Services.find(Assembler.class).assemble(kind, reel, Path.of(draft.address()));
            draft.sync();
            boolean admitted = gate.admits(partial);
            if (admitted) {
                draft.publish(new FileLocation(target));
            }
            return admitted;
        } catch (IOException e) {
            throw new IOException("cannot make " + file + ": " + Reasons.of(e), e);
        }
    }

    void requireApart(Collection<Path> others, String what) throws IOException {
        for (Path other : Files.exists(file) ? others : List.<Path>of()) {
            if (SameFiles.areSame(file, other)) {
                throw new IOException("assembling would overwrite " + other + ", " + what);
            }
        }
    }
}
