package io.renderfarm.client.job.blend;

import io.renderfarm.api.Format;
import io.renderfarm.client.blend.BlendDescription;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.request.OutputFlags;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.tracker.Rendition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The outputs of a .blend file's frame. The first is the one that videos are made from. */
final class BlendOutputs {
    private static final String PREVIEWS = "preview";
    private static final Set<String> NEED_NO_PREVIEW = Set.of("png", "jpg");

    private BlendOutputs() {}

    /**
     * What the flags ask for, and then all that Blender writes, which took hours and is always kept. A preview is made
     * even if no video is asked for, so that adding {@code --mp4} later renders no frame again.
     *
     * @param named the extension with which {@code --name} ends
     */
    static List<OutputSpec> of(
            BlendDescription file, List<Rendition> fileOutputs, OutputFlags flags, Optional<String> named)
            throws BadJobException {
        String extension = file.extension();
        boolean needsPreview = !NEED_NO_PREVIEW.contains(extension);
        List<OutputSpec> specs = new ArrayList<>();
        if (named.isPresent() || !flags.with(flags.format(), null).equals(OutputFlags.NONE)) {
            String format = flags.format() != null ? flags.format() : named.orElse(needsPreview ? "png" : extension);
            specs.addAll(
                    flags.with(format, named.map(end -> "{dir}/{name}." + end).orElse(null))
                            .specs());
        }
        boolean nameIsTaken = specs.stream()
                .anyMatch(spec -> spec.label().isEmpty()
                        && extension.equalsIgnoreCase(spec.extension().orElse("")));
        if (needsPreview) {
            specs.add(OutputSpec.fixed(PREVIEWS, Rendition.of().format(Format.PNG), "png"));
        }
        if (!nameIsTaken) {
            specs.add(OutputSpec.fixed("", Rendition.of(), extension));
        }
        Set<String> folders = new HashSet<>(Set.of(PREVIEWS));
        flags.sizes().forEach(size -> folders.add(size.toLowerCase(Locale.ROOT)));
        for (int index = 0; index < fileOutputs.size(); index++) {
            BlendDescription.FileOutput output = file.fileOutputs().get(index);
            specs.add(OutputSpec.fixed(folderFor(output.path(), folders), fileOutputs.get(index), output.extension()));
        }
        return List.copyOf(specs);
    }

    /** The last word of a node's path, which may lead anywhere, and a number if that is taken. */
    private static String folderFor(String path, Set<String> taken) {
        String word = Stream.of(path.split("[/\\\\]"))
                .map(part -> part.replaceAll("[^\\p{L}\\p{N}_-]+", "_").replaceAll("^[_-]+|[_-]+$", ""))
                .filter(part -> !part.isEmpty())
                .reduce((earlier, later) -> later)
                .orElse("output");
        String folder = word;
        for (int number = 2; !taken.add(folder.toLowerCase(Locale.ROOT)); number++) {
            folder = word + "-" + number;
        }
        return folder;
    }
}
