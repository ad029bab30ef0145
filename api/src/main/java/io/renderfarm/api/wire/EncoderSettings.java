package io.renderfarm.api.wire;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * How an output is encoded. It travels whole from a flag, a job file or a {@code Rendition} to the encoder.
 *
 * @param given the options that are not left at their default
 * @param withLook whether the output is to come with its {@link Look}, which changes nothing in the file
 */
public record EncoderSettings(Map<EncoderOption, Long> given, boolean withLook) implements Serializable {
    public static final EncoderSettings DEFAULT = new EncoderSettings(Map.of(), false);

    public EncoderSettings {
        given = Map.copyOf(given);
    }

    public EncoderSettings with(EncoderOption option, long value) {
        Map<EncoderOption, Long> changed = new HashMap<>(given);
        changed.put(option, value);
        if (option.isSwitch() && value == 0) {
            changed.remove(option);
        }
        return new EncoderSettings(changed, withLook);
    }

    public EncoderSettings askingForLook() {
        return new EncoderSettings(given, true);
    }

    public EncoderSettings without(EncoderOption option) {
        Map<EncoderOption, Long> changed = new HashMap<>(given);
        changed.remove(option);
        return new EncoderSettings(changed, withLook);
    }

    /** Without the options that do nothing in a format. */
    public EncoderSettings forFormat(Format format) {
        EncoderSettings left = this;
        for (EncoderOption option : given.keySet()) {
            left = option.appliesTo(format) ? left : left.without(option);
        }
        return left.has(EncoderOption.LOSSLESS) ? left.without(EncoderOption.QUALITY) : left;
    }

    /** The same, and without a quality or background that the format has no use for, which is neither refused nor noted. */
    public EncoderSettings actingOn(Format format) {
        EncoderSettings left = forFormat(format);
        left = FormatTable.of(format).quality() == 0 ? left.without(EncoderOption.QUALITY) : left;
        return FormatTable.of(format).has(FormatTable.Trait.ALPHA) ? left.without(EncoderOption.BACKGROUND) : left;
    }

    /** Why {@link #forFormat} leaves an option out, for users. */
    public static String whyUnused(EncoderOption option) {
        return option == EncoderOption.QUALITY ? "'quality' does not apply to lossless output" : option.scope();
    }

    /** An option's value, if it was given and fits an int. */
    public int get(EncoderOption option, int otherwise) {
        Long value = given.get(option);
        return value == null ? otherwise : (int) Math.min(Integer.MAX_VALUE, value);
    }

    /** Whether an option was given, or a switch is on. */
    public boolean has(EncoderOption option) {
        return given.containsKey(option);
    }

    /** From 1 to 100, for a format that has a quality. */
    public int quality(Format format) {
        long quality = given.getOrDefault(
                EncoderOption.QUALITY, (long) FormatTable.of(format).quality());
        return (int) Math.max(1, Math.min(100, quality));
    }

    /** The RGB colour that alpha is flattened on where the format has none. */
    public int background() {
        return given.getOrDefault(EncoderOption.BACKGROUND, 0xffffffL).intValue();
    }

    /**
     * Its part of the journal's fingerprint. Journals hold the first three options in this form. Any other shows only
     * when it is given, so adding an option renders nothing again.
     */
    public String fingerprint() {
        StringBuilder text = new StringBuilder();
        text.append(given.get(EncoderOption.QUALITY)).append(' ').append(given.get(EncoderOption.BACKGROUND));
        text.append(' ').append(has(EncoderOption.KEEP_METADATA));
        for (EncoderOption option : EncoderOption.values()) {
            if (option.compareTo(EncoderOption.KEEP_METADATA) > 0 && has(option)) {
                text.append(' ').append(option.key()).append('=').append(given.get(option));
            }
        }
        return text.toString();
    }
}
