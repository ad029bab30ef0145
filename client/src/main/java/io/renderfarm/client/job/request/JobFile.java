package io.renderfarm.client.job.request;

import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.store.lookup.Stores;
import io.renderfarm.client.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job file: groups of sources, and the renditions to make of each. Its paths are relative to the file. */
public final class JobFile {
    private static final int VERSION = 1;
    private static final String DEFAULT_NAME = "{rendition}/" + NameTemplate.MIRROR;

    private final Path file;
    private final Path folder;
    private final Map<String, List<OutputSpec>> shared = new LinkedHashMap<>();
    private final Map<Integer, List<OutputSpec>> outputsByGroup = new HashMap<>();
    private final List<Input> inputs = new ArrayList<>();
    private @Nullable String output;
    private UrlAccess urls = UrlAccess.DEFAULT;

    private JobFile(Path file) {
        this.file = file;
        this.folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    }

    static JobFile read(Path file) throws IOException, BadJobException {
        JobFile job = new JobFile(file);
        try {
            job.readJob(Yaml.job(file.toString(), TextFile.read(file)));
        } catch (RenderException e) {
            throw new BadJobException(e.reason());
        }
        return job;
    }

    Optional<String> output() {
        return Optional.ofNullable(output);
    }

    public UrlAccess urls() {
        return urls;
    }

    public List<Input> inputs() {
        return inputs;
    }

    /** The renditions of all groups. */
    List<OutputSpec> outputs() {
        return outputsByGroup.values().stream().flatMap(List::stream).toList();
    }

    /** The renditions of an input's group. */
    public List<OutputSpec> outputsOf(Input input) throws BadJobException {
        List<OutputSpec> outputs = input.fault() == null ? outputsByGroup.get(input.group()) : outputs();
        if (outputs == null) {
            throw BadJobException.at(input.place(), file + " has no group " + input.group());
        }
        return outputs;
    }

    private void readJob(Yaml root) throws RenderException {
        // The version comes first: a later one's keys are not misspellings.
        Yaml.Entry version = entries(root).get("version");
        if (version != null && integer(version.value()) != VERSION) {
            throw version.value()
                    .error("this release reads job files of version " + VERSION + ", not "
                            + version.value().text());
        }
        Map<String, Yaml> job =
                values(root, "a job", List.of("version", "output", "renditions", "groups", "headers", "connections"));
        if (version == null) {
            throw root.error("the job has no version; start it with 'version: " + VERSION + "'");
        }
        Yaml out = job.get("output");
        if (out != null) {
            try {
                output = Stores.isRemote(out.text())
                        ? out.text()
                        : folder.resolve(out.text()).toString();
            } catch (IllegalArgumentException e) {
                throw out.error(Reasons.of(e));
            }
        }
        urls = UrlKeys.read(job.get("headers"), job.get("connections"), folder);
        Yaml renditions = job.get("renditions");
        if (renditions != null) {
            readRenditions(renditions)
                    .forEach(spec -> shared.computeIfAbsent(spec.label(), label -> new ArrayList<>())
                            .add(spec));
        }
        Yaml groups = job.get("groups");
        if (groups == null || groups.elements().isEmpty()) {
            throw root.error("the job has no groups");
        }
        int nextId = 0;
        for (Yaml group : groups.elements()) {
            nextId = readGroup(group, nextId) + 1;
        }
    }

    private int readGroup(Yaml node, int defaultId) throws RenderException {
        Map<String, Yaml> group = values(node, "a group", List.of("id", "sources", "renditions"));
        Yaml written = group.get("id");
        int id = written == null ? defaultId : integer(written);
        Yaml renditions = group.get("renditions");
        List<OutputSpec> outputs = List.copyOf(
                renditions == null
                        ? shared.values().stream().flatMap(List::stream).toList()
                        : readRenditions(renditions));
        if (outputs.isEmpty()) {
            throw node.error("group " + id + " has no renditions, and the job has none for all groups");
        }
        if (outputsByGroup.put(id, outputs) != null) {
            throw node.error("there are two groups with id " + id);
        }
        Yaml sources = group.get("sources");
        if (sources == null || sources.elements().isEmpty()) {
            throw node.error("group " + id + " has no sources");
        }
        for (Yaml source : sources.elements()) {
            inputs.add(new Input(source.called("a source").text(), folder, id, null, source.place(), false));
        }
        return id;
    }

    /** Renditions are defined in a mapping by name, or named in a list. */
    private List<OutputSpec> readRenditions(Yaml node) throws RenderException {
        List<OutputSpec> specs = new ArrayList<>();
        for (Yaml element : node.elements()) {
            if (element.isMapping()) {
                for (Yaml.Entry field : element.entries().values()) {
                    specs.addAll(readRendition(field.key(), field.value()));
                }
                continue;
            }
            String name = element.called("a rendition's name").text();
            List<OutputSpec> named = shared.get(name);
            if (named == null) {
                throw element.error("the job defines no rendition '" + name + "'"
                        + (shared.isEmpty() ? "" : "; " + Nearest.hint(name, shared.keySet())));
            }
            specs.addAll(named);
        }
        return specs.stream().distinct().toList();
    }

    private List<OutputSpec> readRendition(Yaml key, Yaml node) throws RenderException {
        String label = key.called("a rendition's name").text();
        if (!node.isMapping() && !node.isNothing()) {
            throw key.error("write each rendition under its name, as in 'thumb: {size: 320}'");
        }
        List<String> keys = new ArrayList<>(List.of("size", "filters", "format", "name"));
        Stream.of(EncoderOption.values()).forEach(option -> keys.add(option.key()));
        Map<String, Yaml> values = values(node, "a rendition", keys);
        OutputSpec spec = new OutputSpec(label, key.place(), folder);
        spec.setName(NameTemplate.parse(DEFAULT_NAME));
        for (String name : keys) {
            Yaml value = values.get(name);
            if (value != null) {
                set(spec, name, value.called("'" + name + "'"));
            }
        }
        try {
            return spec.inEachFormat();
        } catch (IllegalArgumentException e) {
            throw key.error(Reasons.of(e));
        }
    }

    private static void set(OutputSpec spec, String key, Yaml value) throws RenderException {
        try {
            switch (key) {
                case "size" -> spec.setSize(value.text().replaceFirst("\\.0$", ""));
                case "format" -> {
                    StringJoiner formats = new StringJoiner(",");
                    for (Yaml format : value.isList() ? value.elements() : List.of(value)) {
                        formats.add(format.text());
                    }
                    spec.setFormat(formats.toString());
                }
                case "name" -> spec.setName(NameTemplate.parse(value.text()));
                case "filters" -> {
                    for (Yaml filter : value.elements()) {
                        readFilters(spec, filter);
                    }
                }
                default -> {
                    EncoderOption option =
                            EncoderOption.valueOf(key.toUpperCase(Locale.ROOT).replace('-', '_'));
                    spec.setEncoder(
                            spec.encoder().with(option, option.isSwitch() ? flag(value) : option.parse(value.text())));
                }
            }
        } catch (IllegalArgumentException e) {
            throw value.error(Reasons.of(e));
        }
    }

    /** A filter is its command-line text, or its name with a value, a list of values or named values. */
    private static void readFilters(OutputSpec spec, Yaml node) throws RenderException {
        try {
            if (!node.isMapping()) {
                spec.addFilter(Filter.parse(node.called("a filter").text()), node.place());
                return;
            }
            for (Map.Entry<String, Yaml.Entry> filter : node.entries().entrySet()) {
                spec.addFilter(
                        readFilter(filter.getKey(), filter.getValue().value()),
                        filter.getValue().key().place());
            }
        } catch (IllegalArgumentException e) {
            throw node.error(Reasons.of(e));
        }
    }

    private static Filter readFilter(String name, Yaml value) throws RenderException {
        if (!value.isList() && !value.isMapping() && !value.isNothing()) {
            return Filter.parse(name + "=" + value.text());
        }
        List<String> arguments = new ArrayList<>();
        for (Yaml element : value.elements()) {
            if (!element.isMapping()) {
                arguments.add(element.text());
                continue;
            }
            for (Map.Entry<String, Yaml.Entry> named : element.entries().entrySet()) {
                arguments.add(named.getKey() + "=" + named.getValue().value().text());
            }
        }
        return new Filter(name, arguments);
    }

    private static Map<String, Yaml.Entry> entries(Yaml node) throws RenderException {
        return node.isNothing() ? Map.of() : node.entries();
    }

    private static Map<String, Yaml> values(Yaml node, String what, List<String> known) throws RenderException {
        Map<String, Yaml.Entry> entries = entries(node.called(what));
        Yaml.allowOnly(entries, what, known);
        Map<String, Yaml> values = new HashMap<>();
        entries.forEach((key, entry) -> values.put(key, entry.value()));
        return values;
    }

    static int integer(Yaml value) throws RenderException {
        try {
            return Integer.parseInt(value.text().strip().replaceFirst("\\.0$", ""));
        } catch (NumberFormatException e) {
            throw value.error("the " + value.key() + " must be a whole number, not '" + value.text() + "'");
        }
    }

    private static int flag(Yaml value) throws RenderException {
        return switch (value.text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> 1;
            case "false", "no", "off" -> 0;
            default -> throw value.error(value.key() + " must be true or false, not '" + value.text() + "'");
        };
    }
}
