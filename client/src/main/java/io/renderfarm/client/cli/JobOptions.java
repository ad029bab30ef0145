package io.renderfarm.client.cli;

import io.renderfarm.api.Engine;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.out.Existing;
import io.renderfarm.client.job.request.Base;
import io.renderfarm.client.job.request.Job;
import io.renderfarm.client.job.request.OutputFlags;
import io.renderfarm.client.job.request.Selection;
import io.renderfarm.client.job.scene.SceneRequest;
import io.renderfarm.client.store.lookup.Stores;
import io.renderfarm.client.text.DataOptions;
import io.renderfarm.client.text.Urls;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of {@code submit} that name its sources and its outputs. */
final class JobOptions {
    @Parameters(
            paramLabel = "INPUT",
            description =
                    "A picture, a folder, which is searched through, an http(s) URL, s3://BUCKET/PREFIX, or one .blend file.")
    private List<String> arguments = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "The folder for the outputs, or s3://BUCKET/PREFIX.")
    private @Nullable String output;

    @Option(
            names = "--size",
            paramLabel = "N|WxH",
            description =
                    "Fit inside this box, never enlarging, and write under OUT/<size>. Also 800x for a width, x600 for a height, and 50%%. May be repeated.")
    private List<String> sizes = new ArrayList<>();

    @Option(
            names = {"-f", "--filter"},
            paramLabel = "FILTER",
            description = "Then apply a filter, such as rotate=90; 'renderfarm filters' lists them. May be repeated.")
    private List<String> filters = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "F",
            description =
                    "jpg, png, gif, tif or bmp; with libvips also webp, avif and jxl. Several, as in jpg,webp, give a file each. Default: the source's.")
    private List<String> formats = new ArrayList<>();

    @Option(
            names = "--name",
            paramLabel = "TEMPLATE",
            description =
                    "Each output's path. Default: {dir}/{name}.{ext}. Also has {file}, {size}, {group}, {width}, {height}, {input} and {hash}.")
    private @Nullable String name;

    @Option(
            names = "--list",
            paramLabel = "FILE",
            description = "Take the sources from a text, CSV or .xlsx file; - is standard input.")
    private @Nullable String list;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of --list or --data, such as windows-1250, GBK or Shift_JIS. Default: UTF-8.")
    private @Nullable String encoding;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description =
                    "The sheet of the workbook in --list or --data. Default: the first visible one that has the columns.")
    private @Nullable String sheet;

    @Option(
            names = "--base",
            paramLabel = "DIR|URL",
            description = "Keep each source's path under this folder or URL, as if it had been the INPUT.")
    private @Nullable String base;

    @Option(
            names = "--include",
            paramLabel = "F",
            split = ",",
            description = "In folders, also take these formats: jxl, pdf, psd, ico, jp2, pnm, tga, or all.")
    private List<String> include = new ArrayList<>();

    @Option(
            names = "--pages",
            paramLabel = "RANGE",
            description = "The pages of each PDF and TIFF: all, 2, 1-3 or 2-. Names get -N, or use {page}.")
    private @Nullable String pages;

    @Option(names = "--job", paramLabel = "FILE", description = "Take groups and renditions from a YAML or JSON file.")
    private @Nullable Path job;

    @Option(
            names = "--prune",
            description = "Remove the outputs of earlier runs in OUT that this job no longer asks for.")
    private boolean prune;

    @Option(
            names = "--existing",
            paramLabel = "ACTION",
            description =
                    "What becomes of a file in an output's way that this job did not make, or that was changed since: backup (the default, to OUT/.renderfarm/replaced), replace, keep or fail.")
    private String existing = "backup";

    @Option(
            names = "--manifest",
            paramLabel = "FILE",
            arity = "0..1",
            description =
                    "Write JSON with every output's size, a srcset and a placeholder. Default: OUT/manifest.json.")
    private @Nullable String manifest;

    /** The INPUT, if it is a .blend file on a disk. */
    Optional<Path> blendFile() {
        Optional<Path> named = arguments.stream()
                .filter(input ->
                        SceneRequest.isNamedAsBlendFile(input) && !Urls.isUrl(input) && !Stores.isRemote(input))
                .map(input -> CliException.parse("INPUT", input, Path::of))
                .filter(file -> !Files.isDirectory(file))
                .findFirst();
        if (named.isPresent() && (arguments.size() > 1 || list != null || job != null)) {
            throw CliException.usage(named.get() + " must be the job's only INPUT; submit each .blend file by itself");
        }
        return named;
    }

    private Selection selection() {
        try {
            return Selection.parse(include, pages);
        } catch (IllegalArgumentException e) {
            throw CliException.usage(String.valueOf(e.getMessage()));
        }
    }

    Job toJob(
            EncoderSettings encoder,
            SceneOptions scene,
            Engine engine,
            Shard shard,
            boolean force,
            @Nullable String report) {
        OutputFlags flags =
                new OutputFlags(sizes, filters, formats.isEmpty() ? null : String.join(",", formats), encoder, name);
        if ((encoding != null || sheet != null) && list == null && !scene.hasData()) {
            throw CliException.usage((sheet != null ? "--sheet" : "--encoding") + " needs --list or --data");
        }
        if (manifest != null && !manifest.matches("(?is)|.*\\.json")) {
            throw CliException.usage(
                    "--manifest names a .json file, not '" + manifest + "'; for the default, put it after the INPUTs");
        }
        DataOptions dataOptions = new DataOptions(encoding == null ? null : EncodingName.parse(encoding), sheet);
        return new Job(
                blendFile().isPresent() ? List.of() : arguments,
                list,
                dataOptions,
                base == null ? null : CliException.parse("--base", base, Base::parse),
                selection(),
                job,
                scene.request(name, dataOptions),
                output,
                flags,
                engine,
                shard,
                force,
                prune,
                CliException.parse("--existing", existing, Existing::parse),
                report,
                manifest);
    }
}
