package io.renderfarm.client.job.scene;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.text.Variables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Sorts a job's rows into the files that are to be assembled. A name with a column in it gives a file for each value. */
public final class Assemblies {
    private final Map<Assembler.Kind, Path> templates;
    private final boolean hasData;
    private final Map<Path, Assembly> byFile = new LinkedHashMap<>();

    /** Checks, before any frame is drawn, that this machine can make them. */
    public Assemblies(Map<Assembler.Kind, Path> templates, boolean hasData) throws IOException, InterruptedException {
        this.templates = templates;
        this.hasData = hasData;
        for (Map.Entry<Assembler.Kind, Path> template : templates.entrySet()) {
            String extension = template.getKey().extension();
            if (!template.getValue().toString().toLowerCase(Locale.ROOT).endsWith(extension)) {
                throw new IOException(template.getValue() + " must be a file whose name ends with " + extension);
            }
            Services.find(Assembler.class).require(template.getKey());
        }
    }

    /** What a data row must supply. */
    List<String> variables() {
        return templates.values().stream()
                .flatMap(template -> variables(template).stream())
                .toList();
    }

    /** Without data, a brace is a character like any other. */
    private Set<String> variables(Path template) {
        return hasData ? Variables.in(template.toString()) : Set.of();
    }

    /** The files that a row goes into. */
    Map<Assembler.Kind, Path> filesOf(DataRow row) throws RowException {
        Map<Assembler.Kind, Path> files = new EnumMap<>(Assembler.Kind.class);
        for (Map.Entry<Assembler.Kind, Path> template : templates.entrySet()) {
            Map<String, String> values = new HashMap<>();
            for (String variable : variables(template.getValue())) {
                values.put(variable, row.inName(variable, option(template.getKey())));
            }
            try {
                Path typed = template.getValue();
                files.put(template.getKey(), hasData ? Path.of(Variables.fill(typed.toString(), values)) : typed);
            } catch (InvalidPathException e) {
                throw new RowException("'" + e.getInput() + "' cannot be a file's name here");
            }
        }
        return files;
    }

    /** The files that every row goes into. */
    public Map<Assembler.Kind, Path> filesOfAll() {
        Map<Assembler.Kind, Path> files = new EnumMap<>(Assembler.Kind.class);
        templates.forEach((kind, template) -> {
            if (variables(template).isEmpty()) {
                files.put(kind, hasData ? Path.of(Variables.fill(template.toString(), Map.of())) : template);
            }
        });
        return files;
    }

    /** Rows with the same name share a PDF or a sheet. Two people in one video would be a mistake. */
    public void add(Map<Assembler.Kind, Path> files, List<RowFrame> row) throws IOException {
        for (Map.Entry<Assembler.Kind, Path> target : files.entrySet()) {
            Assembler.Kind kind = target.getKey();
            Path key = target.getValue().toAbsolutePath().normalize();
            boolean byColumn = !variables(templates.getOrDefault(kind, key)).isEmpty();
            Assembly known = byFile.get(key);
            if (known == null) {
                byFile.put(key, new Assembly(kind, target.getValue(), new RowFrames().addRow(row), byColumn));
            } else if (known.kind() != kind) {
                throw new IOException(target.getValue() + " is named for both sheets");
            } else if (byColumn && (kind == Assembler.Kind.GIF || kind == Assembler.Kind.MP4)) {
                throw new IOException(
                        known.frames().get(0).place() + " and " + row.get(0).place() + " would both be named "
                                + target.getValue() + "; add {row} to " + option(kind));
            } else {
                known.frames().addRow(row);
                byFile.put(key, new Assembly(kind, known.file(), known.frames(), false));
            }
        }
    }

    /** All of them, once it is sure that none would destroy a file that the job reads. */
    public List<Assembly> checked(Collection<Path> reads) throws IOException {
        Map<Long, List<Path>> bySize = new HashMap<>();
        for (Path file : byFile.isEmpty() ? List.<Path>of() : reads) {
            bySize.computeIfAbsent(Files.size(file), size -> new ArrayList<>()).add(file);
        }
        for (Assembly assembly : byFile.values()) {
            if (Files.isDirectory(assembly.file())) {
                throw new IOException(assembly.file() + " must be a file, and is a folder");
            } else if (Files.exists(assembly.file())) {
                assembly.requireApart(
                        bySize.getOrDefault(Files.size(assembly.file()), List.of()), "which the scene reads");
            }
        }
        return List.copyOf(byFile.values());
    }

    private static String option(Assembler.Kind kind) {
        return "--" + kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
