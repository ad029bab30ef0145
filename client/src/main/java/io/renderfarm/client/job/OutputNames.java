package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.packed.LongMap;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
    private final Lineup lineup;

    /** From a name's fingerprint to the slot of the output that has it. */
    private final LongMap owners;

    /** {@code outputs} is how many the job has. */
    OutputNames(OutFolder out, Lineup lineup, long outputs, Set<Format> writable, boolean ignoreCase) {
        this.lineup = lineup;
        this.owners = new LongMap(outputs);
        this.out = out;
        this.writable = writable;
        this.ignoreCase = ignoreCase;
    }

    /**
     * Reserves the names of the lineup's next item, and enters it there. An output that an earlier item makes of the
     * same source is dropped.
     *
     * @return the names of the outputs that were kept
     */
    List<String> add(Item item) throws BadJobException {
        List<OutputSpec> kept = new ArrayList<>(item.outputs.size());
        List<String> names = new ArrayList<>(item.outputs.size());
        for (OutputSpec spec : item.outputs) {
            String name = expectedName(item, spec);
            // A source that will not be rendered takes no name from one that will.
            long key = item.problem() == null ? key(name) : Fingerprint.of(item.location, name);
            // Sizes may yet give different names, so only the same size is known to clash.
            key = spec.name().usesDimensions()
                    ? Fingerprint.of(key, spec.filters().toString())
                    : key;
            int taken = owners.putIfAbsent(key, lineup.slot(item.number, kept.size()));
            if (taken == LongMap.ABSENT) {
                kept.add(spec);
                names.add(name);
                continue;
            }
            int number = lineup.numberOf(taken);
            Item other = number == item.number ? item : lineup.item(number);
            OutputSpec otherSpec = (number == item.number ? kept : other.outputs).get(taken - lineup.slot(number, 0));
            if (other.location != item.location || !otherSpec.equals(spec)) {
                throw new BadJobException(collision(name, other, otherSpec, item, spec));
            } else if (!other.focus().equals(item.focus())) {
                throw new BadJobException(
                        item.origin() + " is listed twice, each time with another focus, and both would be written as "
                                + out.typed(name) + "; give each row a relative_path of its own");
            }
        }
        lineup.enter(item, kept);
        return names;
    }

    /** Reserves the name that an output got in an earlier run. */
    synchronized void keep(String name, int slot) {
        owners.putIfAbsent(key(name), slot);
    }

    /** The name of a finished output. It may not be the expected one, so it is checked again. */
    String settle(Item item, int output, @Nullable Format sourceFormat, Output made) throws IOException {
        Format format = made.format();
        OutputSpec spec = item.outputs.get(output);
        String name = spec.name()
                .fill(item, spec, spec.extension().orElseGet(() -> extension(item, sourceFormat, format)), made);
        int owner = lineup.slot(item.number, output);
        int taken;
        synchronized (this) {
            taken = owners.putIfAbsent(key(name), owner);
        }
        if (taken != LongMap.ABSENT && taken != owner) {
            Item other = lineup.item(lineup.numberOf(taken));
            OutputSpec otherSpec = other.outputs.get(taken - lineup.slot(other.number, 0));
            // A source is never enlarged, so several sizes may come to one file.
            if (other.number != item.number || !spec.name().usesDimensions() || !spec.differsOnlyInSize(otherSpec)) {
                throw new IOException(collision(name, other, otherSpec, item, spec));
            }
        }
        return out.admit(name);
    }

    String expectedName(Item item, OutputSpec spec) {
        return spec.name()
                .fill(
                        item,
                        spec,
                        spec.extension().orElseGet(() -> extension(item, named(item), expectedFormat(item, spec))));
    }

    /** A format that cannot be written becomes JPEG, or PNG if there is alpha, as a drawing or icon nearly always has. */
    Format expectedFormat(Item item, OutputSpec spec) {
        return spec.format().orElseGet(() -> {
            Format named = named(item);
            return writable.contains(named)
                    ? named
                    : named == Format.SVG || named == Format.ICO ? Format.PNG : Format.JPEG;
        });
    }

    private static Format named(Item item) {
        return PictureFiles.named(item.source().name()).orElse(Format.JPEG);
    }

    /**
     * A file or an object keeps its extension, however it is spelled, unless its format changes. A URL's may say nothing of the
     * format.
     */
    private static String extension(Item item, @Nullable Format sourceFormat, Format format) {
        String own = NameTemplate.extensionOf(item.source().name());
        boolean unchanged = format == sourceFormat
                && (item.source().path().isPresent() || item.object().isPresent());
        return unchanged || Format.ofExtension(own).equals(Optional.of(format)) ? own : format.extension();
    }

    private String collision(String name, Item first, OutputSpec firstSpec, Item second, OutputSpec secondSpec) {
        String output = " would both be written as " + out.typed(name) + "; ";
        if (first.location == second.location) {
            return "the renditions '" + firstSpec.label() + "' and '" + secondSpec.label() + "' of " + first.origin()
                    + output + "give them different names, or put {rendition} or {group} in the name";
        }
        String separating = SEPARATING_NAMES.stream()
                .filter(text -> key(NameTemplate.parse(text).fill(first, firstSpec, "x"))
                        != key(NameTemplate.parse(text).fill(second, secondSpec, "x")))
                .findFirst()
                .orElseThrow();
        if (!first.source().name().equals(second.source().name())
                && !withoutExtension(first).equalsIgnoreCase(withoutExtension(second))) {
            separating = NameTemplate.MIRROR;
        }
        return first.origin() + " and " + second.origin() + output + "separate them with "
                + (secondSpec.isFromFile() ? "name: '{rendition}/" : "--name '") + separating + "'";
    }

    private static String withoutExtension(Item item) {
        String name = item.source().name();
        return name.substring(0, NameTemplate.extensionDot(name));
    }

    private long key(String name) {
        return Fingerprint.of(folded(name));
    }

    /** A name in the one spelling that stands for all that OUT takes for the same. */
    String folded(String name) {
        return ignoreCase ? Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT) : name;
    }

    /** Whether one of the job's outputs has this name, or is expected to. */
    synchronized boolean isTaken(String name) {
        return owners.contains(key(name));
    }
}
