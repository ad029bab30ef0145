package io.renderfarm.client.job.request;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.RefusedException;
import io.renderfarm.client.tracker.Rendition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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

    /** As typed. {@link #inEachFormat} makes a spec for each. */
    private List<String> extensions = List.of();

    private EncoderSettings encoder = EncoderSettings.DEFAULT;
    private NameTemplate name = NameTemplate.parse(NameTemplate.MIRROR);

    /** Set in place of the filters, the format and the encoder's options. */
    private @Nullable Rendition fixed;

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

    /** One that no flag changes. Its files have this extension, and lie in this folder of OUT, which may be empty. */
    public static OutputSpec fixed(String folder, Rendition rendition, String extension) {
        OutputSpec spec = new OutputSpec(folder, "", Path.of(""));
        spec.fixed = rendition;
        spec.extension = extension;
        spec.name = spec.name.under(folder);
        return spec;
    }

    void setSize(String typed) {
        size = typed;
        if (typed.endsWith("%")) {
            String share = typed.substring(0, typed.length() - 1);
            if (!share.matches("100|\\d{1,2}(\\.\\d{1,3})?") || Double.parseDouble(share) == 0) {
                throw new IllegalArgumentException(
                        "'" + typed + "' is not a size; a share is above 0% and at most 100%");
            }
            steps.add(0, new Step(Filter.of("resize", typed), place));
            return;
        }
        Matcher box = Pattern.compile("([1-9]\\d{0,8})?(?:([xX\u00d7])([1-9]\\d{0,8})?)?")
                .matcher(typed);
        if (!box.matches() || (box.group(1) == null && box.group(3) == null)) {
            throw new IllegalArgumentException("'" + typed
                    + "' is not a size; write N or WxH in pixels, as in 1600 or 800x600, or 800x, x600 or 50%"
                    + (typed.contains(",") ? "; for several sizes, repeat --size" : ""));
        }
        String sides = box.group(2) == null ? typed + "x" + typed : typed.replace(box.group(2), "x");
        steps.add(0, new Step(Filter.of("resize", sides, "fit", "enlarge=no"), place));
    }

    void addFilter(Filter filter, String filterPlace) {
        steps.add(new Step(filter, filterPlace));
    }

    /** Takes one format, or several with commas between them. */
    void setFormat(String typed) {
        Set<String> all = new LinkedHashSet<>();
        for (String each : typed.split(",", -1)) {
            String word = each.strip();
            String bare = word.startsWith(".") ? word.substring(1) : word;
            if (Format.ofExtension(bare).isEmpty()) {
                List<String> known = Stream.of(Format.values())
                        .filter(format -> FormatTable.of(format).isWritten())
                        .map(Format::extension)
                        .toList();
                throw new IllegalArgumentException("there is no format '" + word + "'; " + Nearest.hint(word, known));
            }
            all.add(bare);
        }
        extensions = List.copyOf(all);
    }

    /**
     * The finished rendition, once for each of its formats. Each keeps only the options that apply to it.
     * An option that applies to none is refused.
     */
    List<OutputSpec> inEachFormat() {
        if (extensions.isEmpty()) {
            return List.of(this);
        }
        List<OutputSpec> specs = new ArrayList<>();
        Set<EncoderOption> unused = new TreeSet<>(encoder.given().keySet());
        for (String each : extensions) {
            OutputSpec spec = new OutputSpec(label, place, folder);
            spec.steps.addAll(steps);
            spec.size = size;
            spec.name = name;
            spec.extension = each;
            spec.encoder = encoder.forFormat(Format.ofExtension(each).orElseThrow());
            unused.removeAll(spec.encoder.given().keySet());
            specs.add(spec);
        }
        if (!unused.isEmpty()) {
            throw new IllegalArgumentException(EncoderSettings.whyUnused(
                            unused.iterator().next()) + ", and the format is " + String.join(",", extensions));
        }
        return specs;
    }

    public EncoderSettings encoder() {
        return encoder;
    }

    void setEncoder(EncoderSettings settings) {
        encoder = settings;
    }

    /** Comes after the format, with which an extension in the name must agree. */
    void setName(NameTemplate template) {
        Optional<String> written = template.extension();
        if (written.isPresent()) {
            for (String each : extensions) {
                if (!Format.ofExtension(written.get()).equals(Format.ofExtension(each))) {
                    throw new IllegalArgumentException("the name ends with ." + written.get() + " but the format is "
                            + each + "; end it with .{ext}");
                }
            }
            extensions = List.of(written.get());
        }
        name = template;
    }

    public String label() {
        return label;
    }

    /** As typed; empty if there is none. */
    String size() {
        return size;
    }

    public NameTemplate name() {
        return name;
    }

    /** The format as it was typed, which is also the files' extension. */
    public Optional<String> extension() {
        return Optional.ofNullable(extension);
    }

    public Optional<Format> format() {
        return extension().flatMap(Format::ofExtension);
    }

    /** Whether it is written in a job file, and so renamed there and not by a flag. */
    public boolean isFromFile() {
        return !place.isEmpty();
    }

    /** The rendition, still without a destination. */
    public Rendition rendition() {
        return fixed != null
                ? fixed
                : InternalAccess.encoded(Rendition.of(filters()).relativeTo(folder), format().orElse(null), encoder);
    }

    /** The same, which also brings back its look if that is wanted. A {@code probe} is only measured, and so is encoded in the quickest way. */
    public Rendition rendition(boolean withLook, boolean probe) {
        if (fixed != null) {
            return fixed;
        }
        EncoderSettings settings = probe ? EncoderSettings.DEFAULT.with(EncoderOption.EFFORT, 0) : encoder;
        return InternalAccess.encoded(
                rendition(),
                probe ? Format.PNG : format().orElse(null),
                withLook ? settings.askingForLook() : settings);
    }

    /** Whether the two make the same file of a source that is smaller than both of their sizes. */
    public boolean differsOnlyInSize(OutputSpec other) {
        return afterSize().equals(other.afterSize())
                && format().equals(other.format())
                && encoder.equals(other.encoder);
    }

    private List<Filter> afterSize() {
        return filters().subList(size.isEmpty() ? 0 : 1, steps.size());
    }

    /** The fingerprints of an output in each format, on an engine, given the files that the filters read. */
    public Map<Format, OutputFingerprints> fingerprints(Engine engine, List<Path> files) throws IOException {
        String recipe = engine + " " + filters() + " " + extension + " ";
        long inAnyFormat = Fingerprint.of(recipe + encoder.fingerprint());
        long pixels = Fingerprint.of(recipe);
        for (Path file : files) {
            long content = Fingerprint.ofContent(file);
            inAnyFormat = Fingerprint.of(inAnyFormat, content);
            pixels = Fingerprint.of(pixels, content);
        }
        Map<Format, OutputFingerprints> fingerprints = new EnumMap<>(Format.class);
        for (Format format : Format.values()) {
            long inFormat = Fingerprint.of(
                    pixels, format.name() + " " + encoder.actingOn(format).fingerprint());
            fingerprints.put(format, new OutputFingerprints(format, inFormat, inAnyFormat));
        }
        return fingerprints;
    }

    public List<Filter> filters() {
        return steps.stream().map(Step::filter).toList();
    }

    /** Asks the farm whether it can make this, and returns the files that it reads. */
    public List<Path> check(Abilities farm) throws BadJobException, IOException {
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
