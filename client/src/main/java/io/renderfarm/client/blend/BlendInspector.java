package io.renderfarm.client.blend;

import io.renderfarm.api.internal.LazyList;
import io.renderfarm.api.internal.blender.BlenderException;
import io.renderfarm.api.internal.blender.BlenderProcess;
import io.renderfarm.api.internal.blender.Programs;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Opens a .blend file in the client's Blender, with its scripts switched off. */
public final class BlendInspector {
    private static final int MOST_PROBLEMS_NAMED = 10;

    /** Blender then takes another engine, and says so only in its log. */
    private static final Pattern LACKING_ENGINE = Pattern.compile("Engine '([^']*)' not available");

    private final List<Path> files = new ArrayList<>();
    private final Set<String> problems = Collections.synchronizedSet(new LinkedHashSet<>());

    private BlendInspector() {}

    /**
     * Describes a file that can be rendered.
     *
     * @param program null for the usual Blender
     * @throws IOException with every cause for which it cannot be, for users
     */
    public static BlendDescription describe(Path file, @Nullable Path program)
            throws IOException, InterruptedException {
        if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
            throw new IOException(file + ": not a file");
        }
        try {
            return new BlendInspector().inspect(file.toAbsolutePath().normalize(), Programs.blender(program));
        } catch (IOException | BlenderException | InvalidPathException e) {
            throw new IOException(file + ": " + Reasons.of(e), e);
        }
    }

    private BlendDescription inspect(Path blend, Path program)
            throws IOException, BlenderException, InterruptedException {
        // Blender is killed, so it cannot remove its temporary folder itself.
        Path temporary = Files.createTempDirectory("renderfarm-blender-");
        ProcessBuilder builder = new ProcessBuilder(program.toString());
        builder.environment().put("TMPDIR", temporary.toString());
        try (BlenderProcess blender = new BlenderProcess(
                builder, BlendInspector.class.getResource("describe.py"), BlenderProcess.USUAL_SILENCE)) {
            Json reply = blender.ask("describe", new Json().put("blend", blend.toString()), this::hear);
            while (takesPart(reply)) {
                reply = blender.nextReply();
            }
            requireNoProblem();
            return description(blend, reply);
        } finally {
            new FileLocation(temporary).delete();
        }
    }

    private void hear(String line) {
        Matcher engine = LACKING_ENGINE.matcher(line);
        if (engine.find()) {
            problems.add("its render engine " + engine.group(1) + " is not a part of Blender, and no add-on is loaded");
        }
    }

    /** Returns false for the last reply. */
    private boolean takesPart(Json reply) {
        if (reply.find("file") instanceof String file) {
            files.add(Path.of(file));
        } else if (reply.find("problem") instanceof String problem) {
            problems.add(problem);
        } else {
            return false;
        }
        return true;
    }

    private void requireNoProblem() throws IOException {
        if (!problems.isEmpty()) {
            int more = problems.size() - MOST_PROBLEMS_NAMED;
            throw new IOException(problems.stream().limit(MOST_PROBLEMS_NAMED).collect(Collectors.joining("; "))
                    + (more > 0 ? "; and " + Units.count(more, "more problem") : ""));
        }
    }

    private BlendDescription description(Path blend, Json said) {
        int first = (int) said.number("first");
        int step = (int) said.number("step");
        return new BlendDescription(
                blend,
                List.copyOf(files),
                new BlenderInfo(said.text("version"), said.get("canDenoise", Boolean.class), Long.MAX_VALUE),
                said.text("savedBy"),
                new LazyList<>((int) (said.number("last") - first) / step + 1, index -> first + index * step),
                said.get("fps", Number.class).doubleValue(),
                (int) said.number("width"),
                (int) said.number("height"),
                said.text("extension"),
                said.get("writesVideo", Boolean.class),
                said.get("denoises", Boolean.class),
                said.text("skippedScript"),
                said.list("fileOutputs", Json.class).stream()
                        .map(each -> new BlendDescription.FileOutput(each.text("path"), each.text("extension")))
                        .toList());
    }
}
