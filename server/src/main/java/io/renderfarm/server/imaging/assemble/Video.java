package io.renderfarm.server.imaging.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.server.imaging.filter.Flatten;
import io.renderfarm.server.imaging.picture.Size;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;

/** Pipes frames, laid on white, through ffmpeg into an MP4 that browsers and phones play. */
final class Video {
    /**
     * Odd sides lose a pixel, as 4:2:0 needs even ones; the matrix is the one that the tags name. From
     * version 7.1, ffmpeg takes those from the frames, which {@code setparams} marks, and not from its options.
     */
    private static final String CONVERT =
            "crop=max(1\\,trunc(iw/2)*2):max(1\\,trunc(ih/2)*2):0:0,scale=max(2\\,iw):max(2\\,ih):out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p"
                    + ",setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv";

    private static final String TAGS =
            "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -movflags +faststart";

    private Video() {}

    /** The options for the best encoder that the ffmpeg on the PATH has. */
    static String encoder() throws IOException, InterruptedException {
        Process ffmpeg = start(new ProcessBuilder("ffmpeg", "-nostdin", "-hide_banner", "-encoders"));
        String encoders = new String(ffmpeg.getInputStream().readAllBytes(), UTF_8);
        if (ffmpeg.waitFor() != 0) {
            throw new IOException("the ffmpeg on the PATH does not run: " + encoders.strip());
        }
        return encoders.contains(" libx264 ") ? "-c:v libx264 -crf 18" : "-c:v mpeg4 -q:v 2";
    }

    /** Has ffmpeg decode the start of a file's sound. */
    static void requireSound(Path file) throws IOException, InterruptedException {
        if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
            throw new IOException("--audio: " + file + " is not a file");
        }
        List<String> command =
                new ArrayList<>(List.of("ffmpeg", "-nostdin", "-v", "quiet", "-i", "file:" + file.toAbsolutePath()));
        command.addAll(List.of("-map 0:a:0 -t 0.1 -f null -".split(" ")));
        if (start(new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD))
                        .waitFor()
                != 0) {
            throw new IOException("--audio: " + file + " has no sound that ffmpeg can read");
        }
    }

    /** Sound that is too long is cut, and sound that is too short is followed by silence. */
    private static List<String> soundOptions(Assembler.Reel reel) {
        Path audio = reel.extras().audio();
        if (audio == null) {
            return List.of();
        }
        double seconds = reel.stills().stream().mapToLong(Assembler.Still::hold).sum() / reel.fps();
        String fit = String.format(Locale.ROOT, "apad,atrim=duration=%.6f", seconds);
        return List.of(
                "-i",
                "file:" + audio.toAbsolutePath(),
                "-map",
                "0:v",
                "-map",
                "1:a:0",
                "-map_metadata",
                "-1",
                "-map_chapters",
                "-1",
                "-af",
                fit,
                "-c:a",
                "aac",
                "-b:a",
                "192k");
    }

    static void write(Assembler.Reel reel, Stills stills, Path file) throws IOException, InterruptedException {
        int step = reel.stills().stream()
                .map(still -> BigInteger.valueOf(still.hold()))
                .reduce(BigInteger.ZERO, BigInteger::gcd)
                .intValue();
        Size size = stills.readAlike(reel.stills().get(0)).size();
        String options = "ffmpeg -v error -y -f rawvideo -pixel_format argb -video_size " + size + " -framerate "
                + Math.round(reel.fps() * 1000) + "/" + 1000L * step + " -i pipe:0";
        List<String> command = new ArrayList<>(List.of(options.split(" ")));
        command.addAll(soundOptions(reel));
        command.addAll(List.of(("-vf " + CONVERT + " " + encoder() + " " + TAGS + " -f mp4").split(" ")));
        command.add("file:" + file.toAbsolutePath());
        Path log = Files.createTempFile("renderfarm-ffmpeg", ".log");
        Process ffmpeg = start(new ProcessBuilder(command).redirectOutput(log.toFile()));
        try {
            boolean fed = feed(reel, stills, step, ffmpeg);
            if (ffmpeg.waitFor() != 0 || !fed) {
                throw new IOException("ffmpeg failed: "
                        + new String(Files.readAllBytes(log), UTF_8)
                                .lines()
                                .findFirst()
                                .orElse("exit code " + ffmpeg.exitValue()));
            }
        } finally {
            ffmpeg.destroyForcibly();
            Files.deleteIfExists(log);
        }
    }

    /** False if ffmpeg stopped reading, in which case it knows why. */
    private static boolean feed(Assembler.Reel reel, Stills stills, int step, Process ffmpeg)
            throws IOException, InterruptedException {
        for (Iterator<Assembler.Still> each = reel.stills().iterator(); each.hasNext(); ) {
            Assembler.Still still = each.next();
            int[] pixels = Flatten.on(0xffffffff, stills.readAlike(still)).argb();
            ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(4, pixels.length));
            bytes.asIntBuffer().put(pixels);
            try {
                for (int i = 0; i < still.hold() / step; i++) {
                    ffmpeg.getOutputStream().write(bytes.array());
                }
                if (!each.hasNext()) {
                    ffmpeg.getOutputStream().close();
                }
            } catch (IOException e) {
                return false;
            }
        }
        return true;
    }

    private static Process start(ProcessBuilder command) throws IOException {
        try {
            return command.redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new IOException("an MP4 needs ffmpeg on the PATH (Debian and Ubuntu: apt install ffmpeg)", e);
        }
    }
}
