package io.renderfarm.client.job;

import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A job file: groups of sources, and the renditions to make of each. Its paths are relative to the file. */
public final class JobFile {
    private static final int VERSION = 1;
    private static final String DEFAULT_NAME = "{rendition}/" + NameTemplate.MIRROR;

    private final Path file;
    private final Path folder;
    private final Map<String, OutputSpec> shared = new LinkedHashMap<>();
    private final Map<Integer, List<OutputSpec>> outputsByGroup = new HashMap<>();
    private final List<Input> inputs = new ArrayList<>();
    private @Nullable Path output;

    private JobFile(Path file) {
        this.file = file;
        this.folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    }

    public static JobFile read(Path file) throws IOException, BadJobException {
        JobFile job = new JobFile(file);
        job.readJob(Yaml.parse(file.toString(), TextFile.read(file)));
        return job;
    }

    public Optional<Path> output() {
        return Optional.ofNullable(output);
    }

    public List<Input> inputs() {
        return inputs;
    }

    /** The renditions of an input's group. */
    public List<OutputSpec> outputsOf(Input input) throws BadJobException {
        List<OutputSpec> outputs = outputsByGroup.get(input.group());
        if (outputs == null) {
            throw BadJobException.at(input.place(), file + " has no group " + input.group());
        }
        return outputs;
    }

    private void readJob(Yaml root) throws BadJobException {
        // The version comes first: a later one's keys are not misspellings.
        Yaml.Field version = root.fields("a job").get("version");
        if (version != null && version.value().integer("the version") != VERSION) {
            throw version.value()
                    .fault("this release reads job files of version " + VERSION + ", not "
                            + version.value().text("the version"));
        }
        Map<String, Yaml> job = root.values("a job", "version", "output", "renditions", "groups");
        if (version == null) {
            throw root.fault("the job has no version; start it with 'version: " + VERSION + "'");
        }
        Yaml out = job.get("output");
        if (out != null) {
            try {
                output = folder.resolve(out.text("the output"));
            } catch (IllegalArgumentException e) {
                throw out.fault(Reasons.of(e));
            }
        }
        Yaml renditions = job.get("renditions");
        if (renditions != null) {
            readRenditions(renditions).forEach(spec -> shared.put(spec.label(), spec));
        }
        Yaml groups = job.get("groups");
        if (groups == null || groups.elements().isEmpty()) {
            throw root.fault("the job has no groups");
        }
        int nextId = 0;
        for (Yaml group : groups.elements()) {
            nextId = readGroup(group, nextId) + 1;
        }
    }

    private int readGroup(Yaml node, int defaultId) throws BadJobException {
        Map<String, Yaml> group = node.values("a group", "id", "sources", "renditions");
        Yaml written = group.get("id");
        int id = written == null ? defaultId : written.integer("the id");
        Yaml renditions = group.get("renditions");
        List<OutputSpec> outputs = List.copyOf(renditions == null ? shared.values() : readRenditions(renditions));
        if (outputs.isEmpty()) {
            throw node.fault("group " + id + " has no renditions, and the job has none for all groups");
        }
        if (outputsByGroup.put(id, outputs) != null) {
            throw node.fault("there are two groups with id " + id);
        }
        Yaml sources = group.get("sources");
        if (sources == null || sources.elements().isEmpty()) {
            throw node.fault("group " + id + " has no sources");
        }
        for (Yaml source : sources.elements()) {
            inputs.add(new Input(source.text("a source"), folder, id, null, source.place(), false));
        }
        return id;
    }

    /** Renditions are defined in a mapping by name, or named in a list. */
    private List<OutputSpec> readRenditions(Yaml node) throws BadJobException {
        List<OutputSpec> specs = new ArrayList<>();
        for (Yaml element : node.elements()) {
            if (element.isMapping()) {
                for (Yaml.Field field : element.fields("renditions").values()) {
                    specs.add(readRendition(field.key(), field.value()));
                }
                continue;
            }
            String name = element.text("a rendition's name");
            OutputSpec spec = shared.get(name);
            if (spec == null) {
                throw element.fault("the job defines no rendition '" + name + "'"
                        + (shared.isEmpty() ? "" : "; " + Nearest.hint(name, shared.keySet())));
            }
            specs.add(spec);
        }
        return specs.stream().distinct().toList();
    }

    private OutputSpec readRendition(Yaml key, Yaml node) throws BadJobException {
        String label = key.text("a rendition's name");
        if (!node.isMapping() && !node.isNothing()) {
            throw key.fault("write each rendition under its name, as in 'thumb: {size: 320}'");
        }
        String[] keys = {"size", "filters", "format", "quality", "background", "keep-metadata", "name"};
        Map<String, Yaml> values = node.values("a rendition", keys);
        OutputSpec spec = new OutputSpec(label, key.place(), folder);
        spec.setName(NameTemplate.parse(DEFAULT_NAME));
        for (String name : keys) {
            Yaml value = values.get(name);
            if (value != null) {
                set(spec, name, value);
            }
        }
        return spec;
    }

    private static void set(OutputSpec spec, String key, Yaml value) throws BadJobException {
        String what = "'" + key + "'";
        try {
            switch (key) {
                case "size" -> spec.setSize(value.text(what).replaceFirst("\\.0$", ""));
                case "format" -> spec.setFormat(value.text(what));
                case "quality" -> spec.setQuality(value.integer(what));
                case "background" -> spec.setBackground(value.text(what));
                case "keep-metadata" -> spec.setKeepMetadata(value.flag(what));
                case "name" -> spec.setName(NameTemplate.parse(value.text(what)));
                default -> {
                    for (Yaml filter : value.elements()) {
                        readFilters(spec, filter);
                    }
                }
            }
        } catch (IllegalArgumentException e) {
            throw value.fault(Reasons.of(e));
        }
    }

    /** A filter is its command-line text, or its name with a value, a list of values or named values. */
    private static void readFilters(OutputSpec spec, Yaml node) throws BadJobException {
        try {
            if (!node.isMapping()) {
                spec.addFilter(Filter.parse(node.text("a filter")), node.place());
                return;
            }
            for (Map.Entry<String, Yaml.Field> filter : node.fields("a filter").entrySet()) {
                spec.addFilter(
                        readFilter(filter.getKey(), filter.getValue().value()),
                        filter.getValue().key().place());
            }
        } catch (IllegalArgumentException e) {
            throw node.fault(Reasons.of(e));
        }
    }

    private static Filter readFilter(String name, Yaml value) throws BadJobException {
        if (value.isScalar()) {
            return Filter.parse(name + "=" + value.text(name));
        }
        List<String> arguments = new ArrayList<>();
        for (Yaml element : value.elements()) {
            if (!element.isMapping()) {
                arguments.add(element.text(name));
                continue;
            }
            for (Map.Entry<String, Yaml.Field> named : element.fields(name).entrySet()) {
                arguments.add(named.getKey() + "=" + named.getValue().value().text("'" + named.getKey() + "'"));
            }
        }
        return new Filter(name, arguments);
    }
}
