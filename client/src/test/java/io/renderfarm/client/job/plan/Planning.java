package io.renderfarm.client.job.plan;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.Abilities;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.job.request.OutputFlags;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.request.Selection;
import io.renderfarm.client.job.source.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** Plans jobs over a folder of stand-in files, against a farm that has no libvips and three filters. */
public final class Planning {
    private final Path root;

    public Planning(Path root) {
        this.root = root;
    }

    public static Sources sourcesFor(OutFolder out) {
        return new Sources(out, null, Selection.USUAL, Preparation.UNSEEN);
    }

    public static OutputFlags flags(String format, String name, String... sizes) {
        return new OutputFlags(List.of(sizes), List.of(), format, EncoderSettings.DEFAULT, name);
    }

    public void files(String... names) throws IOException {
        for (String name : names) {
            Files.createDirectories(root.resolve(name).getParent());
            Files.writeString(root.resolve(name), name);
        }
    }

    Plan plan(OutputFlags flags, String out, String... inputs) throws Exception {
        OutFolder folder = OutFolder.of(root.resolve(out));
        Sources sources = sourcesFor(folder);
        List<OutputSpec> specs = flags.specs();
        for (String input : inputs) {
            sources.add(new Input(input, root, 0, null, "", false), specs);
        }
        return plan(sources, folder);
    }

    public Plan plan(Sources sources, OutFolder out) throws Exception {
        Plan plan = new Plan(
                sources,
                new StateFolder(out.location(), Shard.WHOLE),
                new Abilities(rendition -> List.of(), readableFormats(), writableFormats()),
                Engine.AUTO,
                OptionalLong.empty());
        plan.requireSafeOutputs();
        return plan;
    }

    /** The outputs' names when the inputs are rendered into {@code out}. */
    List<String> names(OutputFlags flags, String... inputs) throws Exception {
        return names(plan(flags, "out", inputs));
    }

    public static List<String> names(Plan plan) {
        return plan.items().stream().flatMap(item -> item.toWrite().stream()).toList();
    }

    Set<Format> readableFormats() {
        return EnumSet.complementOf(EnumSet.of(Format.HEIC, Format.AVIF, Format.SVG));
    }

    Set<Format> writableFormats() {
        return EnumSet.of(Format.JPEG, Format.PNG, Format.GIF, Format.TIFF, Format.BMP);
    }
}
