package io.renderfarm.client.cli;

import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Input;
import io.renderfarm.client.job.JobFile;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.OutputFlags;
import io.renderfarm.client.job.OutputSpec;
import io.renderfarm.client.job.SourceList;
import io.renderfarm.client.job.Sources;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code submit} renders, and what it makes of it. */
final class JobOptions {
    @Parameters(
            paramLabel = "INPUT",
            description = "A picture, a folder, which is searched through, or an http(s) URL.")
    private List<String> arguments = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "The folder for the outputs.")
    private @Nullable Path output;

    @Option(
            names = "--size",
            paramLabel = "N|WxH",
            description = "Fit inside this box, never enlarging, and write under OUT/<size>. May be repeated.")
    private List<String> sizes = new ArrayList<>();

    @Option(
            names = {"-f", "--filter"},
            paramLabel = "FILTER",
            description = "Then apply a filter, such as rotate=90; 'renderfarm filters' lists them. May be repeated.")
    private List<String> filters = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "F",
            description = "jpg, png, gif, tif or bmp; with libvips also webp and avif. Default: the source's.")
    private @Nullable String format;

    @Option(
            names = "--name",
            paramLabel = "TEMPLATE",
            description =
                    "Each output's path. Default: {dir}/{name}.{ext}. Also has {file}, {size}, {group}, {input} and {hash}.")
    private @Nullable String name;

    @Option(
            names = "--list",
            paramLabel = "FILE",
            description = "Take the sources from a text or CSV file; - is standard input.")
    private @Nullable Path list;

    @Option(
            names = "--base",
            paramLabel = "DIR",
            description = "Keep each source's path under this folder, as if it had been the INPUT.")
    private @Nullable Path base;

    @Option(names = "--job", paramLabel = "FILE", description = "Take groups and renditions from a YAML or JSON file.")
    private @Nullable Path job;

    /** Reads the job's files and searches its folders, none of which needs a farm. */
    Request read(boolean scene, EncoderSettings encoder) throws BadJobException, IOException {
        if (scene
                ? !arguments.isEmpty() || list != null || job != null
                : arguments.isEmpty() && list == null && job == null) {
            throw new BadJobException(
                    scene
                            ? "--scene takes no INPUT, --list or --job"
                            : "nothing to render; name a file, folder or URL, or use --list, --job or --scene");
        }
        OutputFlags flags = new OutputFlags(sizes, filters, format, encoder, name);
        if (job != null && (!arguments.isEmpty() || !flags.equals(OutputFlags.NONE))) {
            throw new BadJobException("with --job, the sources, sizes, filters, format and names are those in " + job
                    + "; set them there");
        }
        JobFile jobFile = job == null ? null : JobFile.read(job);
        OutFolder out = new OutFolder(Optional.ofNullable(output)
                .or(() -> jobFile == null ? Optional.empty() : jobFile.output())
                .filter(folder -> !folder.toString().isEmpty())
                .orElseThrow(() -> new BadJobException("name the folder for the outputs with -o OUT")));
        List<OutputSpec> specs = jobFile == null && !scene ? flags.specs() : List.of();
        List<Input> inputs = new ArrayList<>();
        arguments.forEach(argument -> inputs.add(Input.argument(argument)));
        if (list != null) {
            inputs.addAll(SourceList.read(list));
        } else if (jobFile != null) {
            inputs.addAll(jobFile.inputs());
        }
        Sources sources = new Sources(out, base);
        for (Input input : inputs) {
            sources.add(input, jobFile == null ? specs : jobFile.outputsOf(input));
        }
        if (sources.isEmpty() && !scene) {
            throw new BadJobException("no pictures in " + label()
                    + (sources.passedOver() > 0 ? ", only " + Units.count(sources.passedOver(), "other file") : ""));
        }
        return new Request(scene ? "scene" : label(), out, sources, flags);
    }

    private String label() {
        if (arguments.isEmpty()) {
            return String.valueOf(list == null ? job : list.toString().equals("-") ? "standard input" : list);
        }
        return arguments.get(0) + (arguments.size() > 1 ? " and " + (arguments.size() - 1) + " more" : "");
    }

    /** A job as far as it can be known without a farm. A scene's frames are still to be added. */
    record Request(String label, OutFolder out, Sources sources, OutputFlags flags) {}
}
