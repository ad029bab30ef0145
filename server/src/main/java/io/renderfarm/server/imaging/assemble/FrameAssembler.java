package io.renderfarm.server.imaging.assemble;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.server.imaging.format.gif.GifWriter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Assembles frames of any format that this machine reads. */
public final class FrameAssembler implements Assembler {
    /** Browsers slow a GIF frame that is shorter than this down to a tenth of a second. */
    private static final int SHORTEST_GIF_CENTIS = 2;

    @Override
    public void require(Kind kind, Extras extras) throws IOException, InterruptedException {
        if (kind == Kind.MP4) {
            Video.encoder();
            if (extras.audio() != null) {
                Video.requireSound(extras.audio());
            }
        }
    }

    @Override
    public void assemble(Kind kind, Reel reel, Path file) throws IOException, InterruptedException {
        Stills stills = new Stills();
        if (kind == Kind.MP4) {
            Video.write(reel, stills, file);
            return;
        }
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            if (kind == Kind.GIF) {
                gif(reel, stills, out);
            } else if (kind == Kind.PDF) {
                Pdf.write(reel, stills, out);
            } else {
                Sheet.write(reel, stills, kind == Kind.CONTACT_SHEET, out);
            }
        }
    }

    /** Keeps the scene's pace: delays come from rounded start times, and above 50 frames a second some are left out. */
    private static void gif(Reel reel, Stills stills, OutputStream out) throws IOException, InterruptedException {
        long[] starts = new long[reel.stills().size() + 1];
        long frames = 0;
        for (int i = 1; i < starts.length; i++) {
            frames += reel.stills().get(i - 1).hold();
            starts[i] = Math.round(frames * 100 / reel.fps());
        }
        int last = starts.length - 1;
        GifWriter gif = new GifWriter(out, 0);
        for (int shown = 0, next; shown < last; shown = next) {
            next = shown + 1;
            while (next < last
                    && Math.min(starts[next] - starts[shown], starts[last] - starts[next]) < SHORTEST_GIF_CENTIS) {
                next++;
            }
            long centis = Math.max(SHORTEST_GIF_CENTIS, Math.min(0xffff, starts[next] - starts[shown]));
            gif.add(stills.readAlike(reel.stills().get(shown)), (int) centis * 10);
        }
        gif.finish();
    }
}
