package io.renderfarm.server.worker.blender;

import io.renderfarm.api.internal.blender.BlenderException;
import io.renderfarm.api.internal.blender.BlenderProcess;
import io.renderfarm.api.internal.blender.Programs;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.spi.BlenderSettings;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts Blender as the worker's operator has chosen. Nothing of its command comes from a client. */
final class BlenderLauncher {
    private static final Logger LOG = LoggerFactory.getLogger(BlenderLauncher.class);

    private final BlenderSettings settings;
    private final int threads;
    private final boolean embedded;
    private final Duration silence;
    private boolean confined;

    /** A Blender that has no file yet. */
    record Started(BlenderProcess process, String version, boolean denoises) {}

    BlenderLauncher(BlenderSettings settings, int threads, boolean embedded, Duration silence) {
        this.settings = settings;
        this.threads = threads;
        this.embedded = embedded;
        this.silence = silence;
        confined = settings.confined();
    }

    /** Blender may read {@code inputs}, and writes in {@code working}. The exception's message is for users. */
    Started start(Path inputs, Path working) throws IOException, InterruptedException {
        Path program = Programs.blender(settings.program());
        if (!confined) {
            return start(new ProcessBuilder(program.toString()), working);
        }
        try {
            return start(
                    embedded
                            ? Confinement.embedded(program, working)
                            : Confinement.onAFarm(program, settings, inputs, working),
                    working);
        } catch (IOException e) {
            if (e.getCause() instanceof BlenderException answer && !answer.isFatal()) {
                throw e;
            } else if (!embedded) {
                throw new IOException(
                        "Blender cannot be confined: " + Reasons.of(e)
                                + "; a .blend file can run code, so give --unconfined only if you trust all who can submit",
                        e);
            }
            LOG.warn(
                    "Blender runs unconfined, as if you had opened the file yourself: {}", Printable.of(Reasons.of(e)));
            confined = false;
            return start(inputs, working);
        }
    }

    private Started start(ProcessBuilder builder, Path working) throws IOException, InterruptedException {
        // In a session of its own it does not get the terminal's Ctrl-C, after which a worker finishes its frame.
        List<String> command = new ArrayList<>();
        Programs.onPath("setsid").ifPresent(setsid -> command.add(setsid.toString()));
        command.addAll(builder.command());
        command.addAll(List.of("--threads", Integer.toString(threads)));
        builder.command(command).directory(working.toFile()).environment().put("TMPDIR", working.toString());
        BlenderProcess process = new BlenderProcess(builder, BlenderLauncher.class.getResource("render.py"), silence);
        try {
            Json reply = process.ask("start", new Json().put("device", settings.device()), line -> {});
            return new Started(process, reply.text("version"), reply.get("canDenoise", Boolean.class));
        } catch (BlenderException e) {
            process.close();
            throw new IOException(Reasons.of(e), e);
        } catch (InterruptedException | RuntimeException e) {
            process.close();
            throw e;
        }
    }
}
