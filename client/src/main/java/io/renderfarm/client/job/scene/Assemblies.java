package io.renderfarm.client.job.scene;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.paper.CardGrid;
import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Sorts a job's rows into the files that are to be assembled. A name with a column in it gives a file for each value. */
public final class Assemblies {
    private final Map<Assembler.Kind, Path> templates;
    private final boolean hasData;
    private final Assembler.Extras extras;
    private final Map<Path, Assembly> byFile = new LinkedHashMap<>();

    /** The files that are named after a column, and that several rows go into. */
    private final Set<Path> shared = new LinkedHashSet<>();

    /** Checks, before any frame is drawn, that this machine can make them. */
    public Assemblies(SceneRequest request) throws IOException, InterruptedException {
        this.templates = request.assemblies();
        this.hasData = request.data() != null;
        this.extras = request.extras();
        for (Map.Entry<Assembler.Kind, Path> template : templates.entrySet()) {
            String extension = template.getKey().extension();
            if (!template.getValue().toString().toLowerCase(Locale.ROOT).endsWith(extension)) {
                throw new IOException(template.getValue() + " must be a file whose name ends with " + extension);
            }
            Services.find(Assembler.class).require(template.getKey(), extras);
        }
    }

    /** Refuses a card that does not fit on the paper. */
    public void requireRoomFor(PageSize card) throws IOException {
        CardGrid.of(card.width(), card.height(), extras.paper(), extras.cropMarks());
    }

    /** Tells of rows that share a file, which may be meant, or may be two people of one name. */
    Optional<JobSummary.Remark> sharing() {
        List<Assembly> files =
                shared.stream().map(file -> requireNonNull(byFile.get(file))).toList();
        List<String> rows = files.stream()
                .flatMap(file -> file.frames().rows().stream())
                .map(row -> String.valueOf(row.get(0).place()))
                .distinct()
                .toList();
        return files.stream()
                .findFirst()
                .map(first -> new JobSummary.Remark(
                        "rows with the same name share " + first.file()
                                + (files.size() > 1 ? " and " + Units.count(files.size() - 1, "more file") : "")
                                + "; {row} in that name would part them",
                        rows.size(),
                        first.file().toString(),
                        rows));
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
                if (byColumn) {
                    shared.add(key);
                }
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
                assembly.requireApart(Stream.ofNullable(extras.audio()).toList(), "which is its --audio");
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
