package io.renderfarm.client.job;

import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.RefusedException;
import io.renderfarm.client.tracker.Rendition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One rendition that a job makes of each source, and how its files are named. Instances are compared by identity. */
public final class OutputSpec {
    private final String label;
    private final String place;
    private final Path folder;
    private final List<Step> steps = new ArrayList<>();
    private String size = "";
    private @Nullable String extension;
    private EncoderSettings encoder = EncoderSettings.DEFAULT;
    private NameTemplate name = NameTemplate.parse(NameTemplate.MIRROR);

    private record Step(Filter filter, String place) {}

    /**
     * One that copies a picture. The methods that refine it throw IllegalArgumentException with a message for users.
     *
     * @param label its name in a job file, or else its size
     * @param place where it is written, for messages
     * @param folder what the paths in its filters are relative to
     */
    OutputSpec(String label, String place, Path folder) {
        this.label = label;
        this.place = place;
        this.folder = folder;
    }

    void setSize(String typed) {
        Matcher box = Pattern.compile("([1-9]\\d{0,8})?(?:([xX\u00d7])([1-9]\\d{0,8})?)?")
                .matcher(typed);
        if (!box.matches() || (box.group(1) == null && box.group(3) == null)) {
            throw new IllegalArgumentException(
                    "'" + typed + "' is not a size; write N or WxH in pixels, as in 1600 or 800x600");
        }
        String sides = box.group(2) == null ? typed + "x" + typed : typed.replace(box.group(2), "x");
        steps.add(0, new Step(Filter.of("resize", sides, "fit", "enlarge=no"), place));
        size = typed;
    }

    void addFilter(Filter filter, String filterPlace) {
        steps.add(new Step(filter, filterPlace));
    }

    void setFormat(String typed) {
        extension = typed.startsWith(".") ? typed.substring(1) : typed;
        if (format().isEmpty()) {
            List<String> known = Stream.of(Format.values())
                    .filter(format -> FormatTable.of(format).isWritten())
                    .map(Format::extension)
                    .toList();
            throw new IllegalArgumentException("there is no format '" + typed + "'; " + Nearest.hint(typed, known));
        }
    }

    EncoderSettings encoder() {
        return encoder;
    }

    void setEncoder(EncoderSettings settings) {
        encoder = settings;
    }

    /** Comes after the format, with which an extension in the name must agree. */
    void setName(NameTemplate template) {
        Optional<String> written = template.extension();
        if (written.isPresent()) {
            if (extension != null && !Format.ofExtension(written.get()).equals(format())) {
                throw new IllegalArgumentException("the name ends with ." + written.get() + " but the format is "
                        + extension + "; end it with .{ext}");
            }
            extension = written.get();
        }
        name = template;
    }

    String label() {
        return label;
    }

    /** As typed; empty if there is none. */
    String size() {
        return size;
    }

    NameTemplate name() {
        return name;
    }

    /** The format as it was typed, which is also the files' extension. */
    Optional<String> extension() {
        return Optional.ofNullable(extension);
    }

    Optional<Format> format() {
        return extension().flatMap(Format::ofExtension);
    }

    /** Whether it is written in a job file, and so renamed there and not by a flag. */
    boolean isFromFile() {
        return !place.isEmpty();
    }

    /** The rendition, still without a destination. */
    Rendition rendition() {
        return InternalAccess.encoded(Rendition.of(filters()).relativeTo(folder), format().orElse(null), encoder);
    }

    /** All that decides the pixels and the encoding, but for the files that the filters read. */
    String recipe() {
        return filters() + " " + extension + " " + encoder.fingerprint();
    }

    List<Filter> filters() {
        return steps.stream().map(Step::filter).toList();
    }

    /** Asks the farm whether it can make this, and returns the files that it reads. */
    List<Path> check(Abilities farm) throws BadJobException, IOException {
        try {
            return farm.checker().check(rendition());
        } catch (RefusedException whole) {
            for (Step step : steps) {
                try {
                    farm.checker().check(Rendition.of(List.of(step.filter())).relativeTo(folder));
                } catch (RefusedException one) {
                    throw BadJobException.at(step.place(), Reasons.of(one));
                }
            }
            throw BadJobException.at(place, Reasons.of(whole));
        }
    }
}
