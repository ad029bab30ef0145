package io.renderfarm.client.job.plan;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.NameTemplate;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.request.PictureFiles;
import io.renderfarm.client.job.source.FoundSource;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.store.SameFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives every output of a job a name of its own: before the start by the source's name, and for good once its content
 * is known.
 */
final class OutputNames {
    private static final List<String> SEPARATING_NAMES =
            List.of("{dir}/{file}.{ext}", "{input}/{dir}/{name}.{ext}", "{dir}/{name}-{hash}.{ext}");

    private final OutFolder out;
    private final Set<Format> writable;
    private final boolean ignoreCase;
    private final JobNumbering numbering;

    /** From a name's fingerprint to the number of the output that has it. */
    private final LongMap owners;

    /** {@code outputs} is how many the job has. */
    OutputNames(OutFolder out, JobNumbering numbering, long outputs, Set<Format> writable, boolean ignoreCase) {
        this.numbering = numbering;
        this.owners = new LongMap(outputs);
        this.out = out;
        this.writable = writable;
        this.ignoreCase = ignoreCase;
    }

    /**
     * Reserves the names of the next source, and has its outputs numbered. An output that an earlier item makes of the
     * same source is dropped.
     *
     * @return the names of the outputs that were kept
     */
    List<String> add(int number, FoundSource source) throws BadJobException {
        List<OutputSpec> kept = new ArrayList<>(source.outputs().size());
        List<String> names = new ArrayList<>(source.outputs().size());
        for (OutputSpec spec : source.outputs()) {
            String name = expectedName(source, spec);
            // A source that will not be rendered takes no name from one that will.
            long key = source.problem() == null ? key(name) : Fingerprint.of(source.location(), name);
            // Sizes may yet give different names, so only the same size is known to clash.
            key = spec.name().usesDimensions()
                    ? Fingerprint.of(key, spec.filters().toString())
                    : key;
            int taken = owners.putIfAbsent(key, numbering.outputNumber(number, kept.size()));
            if (taken == LongMap.ABSENT) {
                kept.add(spec);
                names.add(name);
                continue;
            }
            boolean itself = numbering.sourceOf(taken) == number;
            FoundSource other = itself ? source : numbering.source(numbering.sourceOf(taken));
            OutputSpec otherSpec = (itself ? kept : other.outputs()).get(numbering.placeInSource(taken));
            if (other.location() != source.location() || !otherSpec.equals(spec)) {
                throw new BadJobException(collision(name, other, otherSpec, source, spec));
            } else if (!other.part().focus().equals(source.part().focus())) {
                throw new BadJobException(source.origin()
                        + " is listed twice, each time with another focus, and both would be written as "
                        + out.typed(name) + "; give each row a relative_path of its own");
            }
        }
        numbering.enter(source, kept);
        return names;
    }

    /** Reserves the name that an output got in an earlier run. */
    synchronized void keep(String name, int outputNumber) {
        owners.putIfAbsent(key(name), outputNumber);
    }

    /** The name of a finished output. It may not be the expected one, so it is checked again. */
    String settle(int number, FoundSource source, int output, @Nullable Format sourceFormat, Output made)
            throws IOException {
        OutputSpec spec = source.outputs().get(output);
        String name = spec.name()
                .fill(
                        source,
                        spec,
                        spec.extension().orElseGet(() -> extension(source, sourceFormat, made.format())),
                        made);
        int owner = numbering.outputNumber(number, output);
        int taken;
        synchronized (this) {
            taken = owners.putIfAbsent(key(name), owner);
        }
        if (taken != LongMap.ABSENT && taken != owner) {
            FoundSource other = numbering.source(numbering.sourceOf(taken));
            OutputSpec otherSpec = other.outputs().get(numbering.placeInSource(taken));
            // A source is never enlarged, so several sizes may come to one file.
            if (numbering.sourceOf(taken) != number
                    || !spec.name().usesDimensions()
                    || !spec.differsOnlyInSize(otherSpec)) {
                throw new IOException(collision(name, other, otherSpec, source, spec));
            }
        }
        return out.admit(name);
    }

    String expectedName(FoundSource source, OutputSpec spec) {
        return spec.name()
                .fill(
                        source,
                        spec,
                        spec.extension()
                                .orElseGet(() -> extension(source, named(source), expectedFormat(source, spec))));
    }

    /** A format that cannot be written becomes JPEG, or PNG if there is alpha, as a drawing or icon nearly always has. */
    Format expectedFormat(FoundSource source, OutputSpec spec) {
        return spec.format().orElseGet(() -> {
            Format named = named(source);
            return writable.contains(named)
                    ? named
                    : named == Format.SVG || named == Format.ICO ? Format.PNG : Format.JPEG;
        });
    }

    private static Format named(FoundSource source) {
        return PictureFiles.named(source.name()).orElse(Format.JPEG);
    }

    /**
     * A file or an object keeps its extension, however it is spelled, unless its format changes. A URL's may say nothing of the
     * format.
     */
    private static String extension(FoundSource source, @Nullable Format sourceFormat, Format format) {
        String own = NameTemplate.extensionOf(source.name());
        boolean unchanged = format == sourceFormat && (source.source().path().isPresent() || source.isRemoteFile());
        return unchanged || Format.ofExtension(own).equals(Optional.of(format)) ? own : format.extension();
    }

    private String collision(
            String name, FoundSource first, OutputSpec firstSpec, FoundSource second, OutputSpec secondSpec) {
        String output = " would both be written as " + out.typed(name) + "; ";
        if (first.location() == second.location()) {
            return "the renditions '" + firstSpec.label() + "' and '" + secondSpec.label() + "' of " + first.origin()
                    + output + "give them different names, or put {rendition} or {group} in the name";
        }
        String separating = SEPARATING_NAMES.stream()
                .filter(text -> key(NameTemplate.parse(text).fill(first, firstSpec, "x"))
                        != key(NameTemplate.parse(text).fill(second, secondSpec, "x")))
                .findFirst()
                .orElseThrow();
        if (!first.name().equals(second.name())
                && !withoutExtension(first).equalsIgnoreCase(withoutExtension(second))) {
            separating = NameTemplate.MIRROR;
        }
        return first.origin() + " and " + second.origin() + output + "separate them with "
                + (secondSpec.isFromFile() ? "name: '{rendition}/" : "--name '") + separating + "'";
    }

    private static String withoutExtension(FoundSource source) {
        String name = source.name();
        return name.substring(0, NameTemplate.extensionDot(name));
    }

    private long key(String name) {
        return Fingerprint.of(folded(name));
    }

    /** A name in the one spelling that stands for all that OUT takes for the same. */
    String folded(String name) {
        return ignoreCase ? SameFiles.folded(name) : name;
    }

    /** The number of the output that has this name, or is expected to; else {@link LongMap#ABSENT}. */
    synchronized int ownerOf(String name) {
        return owners.get(key(name));
    }
}
