package io.renderfarm.client.cli;

import io.renderfarm.api.internal.paper.PaperSize;
import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.job.scene.SceneRequest;
import io.renderfarm.client.text.DataOptions;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code submit} that render a scene or a .blend file. */
final class SceneOptions {
    @Option(names = "--scene", paramLabel = "FILE", description = "Render the frames of a YAML scene.")
    private @Nullable Path scene;

    @Option(
            names = "--frames",
            paramLabel = "RANGE",
            description = "Which frames of the scene or .blend file: 1-240, 1-240x5 or 2,4,10-20. Default: all.")
    private @Nullable String frames;

    @Option(
            names = "--data",
            paramLabel = "FILE",
            description =
                    "Render the scene once for each row of a CSV or .xlsx file, with its {column} variables filled in.")
    private @Nullable Path data;

    @Option(
            names = "--gif",
            paramLabel = "FILE",
            description = "Also join the frames into a looping GIF; with a {column} in its name, one for each row.")
    private @Nullable Path gif;

    @Option(
            names = "--mp4",
            paramLabel = "FILE",
            description =
                    "Also join the frames into a video; with a {column} in its name, one for each row. Needs ffmpeg on the PATH.")
    private @Nullable Path mp4;

    @Option(
            names = "--pdf",
            paramLabel = "FILE",
            description = "Also join the frames into a PDF, a page each at the scene's size on paper.")
    private @Nullable Path pdf;

    @Option(names = "--sprite-sheet", paramLabel = "FILE", description = "Also lay the frames edge to edge in one PNG.")
    private @Nullable Path spriteSheet;

    @Option(
            names = "--contact-sheet",
            paramLabel = "FILE",
            description = "Also lay labelled thumbnails of the frames in one PNG.")
    private @Nullable Path contactSheet;

    @Option(
            names = "--columns",
            paramLabel = "N",
            description = "Frames in each row of a sheet. Default: a nearly square grid.")
    private @Nullable Integer columns;

    @Option(
            names = "--paper",
            paramLabel = "A4|letter|WxHmm",
            description = "Lay the PDF's cards out at their true size on sheets of this paper, as many as fit.")
    private @Nullable String paper;

    @Option(names = "--crop-marks", description = "Add marks for cutting around the PDF's cards.")
    private boolean cropMarks;

    @Option(
            names = "--audio",
            paramLabel = "FILE",
            description = "Put this sound file into the video, cut to the video's length.")
    private @Nullable Path audio;

    /** A .blend file is given as the INPUT, and takes a scene's options. */
    void takeAsScene(Path blendFile) {
        if (scene != null) {
            throw CliException.usage("--scene takes no INPUT, --list or --job");
        }
        scene = blendFile;
    }

    /** Refuses options that do not go together. It needs no farm. */
    void validate(boolean sharded) {
        if (scene == null && (frames != null || data != null || !assemblies().isEmpty())) {
            throw CliException.usage(
                    "--frames, --data, --gif, --mp4, --pdf and the sheets need --scene or a .blend file");
        }
        if (columns != null && (columns < 1 || (spriteSheet == null && contactSheet == null))) {
            throw CliException.usage("--columns takes 1 or more, and needs --sprite-sheet or --contact-sheet");
        }
        if ((paper != null || cropMarks) && pdf == null) {
            throw CliException.usage("--paper and --crop-marks need --pdf FILE");
        }
        if (audio != null && mp4 == null) {
            throw CliException.usage("--audio needs --mp4 FILE");
        }
        if (sharded && !assemblies().isEmpty()) {
            throw CliException.usage(
                    "a shard has only some of the frames; when all shards are done, run the command without --shard to assemble them");
        }
    }

    boolean hasData() {
        return data != null;
    }

    /** Null if no scene was named. */
    @Nullable
    SceneRequest request(@Nullable String nameTemplate, DataOptions dataOptions) {
        return scene == null
                ? null
                : new SceneRequest(
                        scene,
                        frames,
                        data,
                        dataOptions,
                        nameTemplate,
                        assemblies(),
                        columns == null ? 0 : columns,
                        new Assembler.Extras(
                                paper == null ? null : CliException.parse("--paper", paper, PaperSize::parse),
                                cropMarks,
                                audio));
    }

    private Map<Assembler.Kind, Path> assemblies() {
        Map<Assembler.Kind, Path> files = new EnumMap<>(Assembler.Kind.class);
        for (Assembler.Kind kind : Assembler.Kind.values()) {
            Path file = switch (kind) {
                case GIF -> gif;
                case MP4 -> mp4;
                case PDF -> pdf;
                case SPRITE_SHEET -> spriteSheet;
                case CONTACT_SHEET -> contactSheet;
            };
            if (file != null) {
                files.put(kind, file);
            }
        }
        return files;
    }
}
